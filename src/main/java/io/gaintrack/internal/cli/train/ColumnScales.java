package io.gaintrack.internal.cli.train;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.model.Scaler;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Named columns, each with the mean and scale that take it to a network's units and back. */
record ColumnScales(List<Column> columns) {
  record Column(String name, double mean, double scale) {}

  /** Measures the columns that start at index {@code first} of each row. */
  static ColumnScales of(List<String> names, List<double[]> rows, int first) {
    var scaler = new Scaler(names.size(), true);
    rows.forEach(row -> scaler.count(row, first));
    List<Column> columns = new ArrayList<>();
    for (String name : names) {
      double mean = scaler.mean(columns.size());
      double scale = scaler.deviation(columns.size());
      if (!Double.isFinite(scale)) {
        throw new InputException(
            "column " + InputException.quote(name), "its values are too large to square");
      }

      columns.add(new Column(name, mean, scale > 0 ? scale : mean == 0 ? 1 : Math.abs(mean)));
    }
    return new ColumnScales(columns);
  }

  int size() {
    return columns.size();
  }

  List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  /** The values that start at index {@code first}, in the network's units. */
  double[] standardise(double[] row, int first) {
    double[] values = new double[size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (row[first + i] - columns.get(i).mean()) / columns.get(i).scale();
    }
    return values;
  }

  /** Takes the values back to the user's units, in place. */
  void restore(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = columns.get(i).mean() + values[i] * columns.get(i).scale();
    }
  }

  void writeTo(CheckpointWriter out) throws IOException {
    out.writeInt(size());
    for (Column column : columns) {
      out.writeString(column.name());
      out.writeDouble(column.mean());
      out.writeDouble(column.scale());
    }
  }

  static ColumnScales readFrom(CheckpointReader in) throws IOException {
    List<Column> columns = new ArrayList<>();
    for (int left = in.readCount(Integer.MAX_VALUE); left > 0; left--) {
      var column = new Column(in.readString(), in.readFinite(), in.readFinite());
      if (column.scale() <= 0) {
        throw CheckpointException.invalid("a column has the scale " + column.scale());
      }
      columns.add(column);
    }
    return new ColumnScales(columns);
  }
}

package io.gaintrack.internal.cli.train;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.NumberedNames;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * What {@code train --save} writes.
 *
 * @param tableWidth the number of columns in the table that it was trained on
 * @param missing the user's tokens for a missing value, which hold for later files too
 */
public record NetworkFile(TrainedNetwork network, int tableWidth, List<String> missing) {
  public static final String KIND = "network";

  public static NetworkFile read(CheckpointReader in) throws IOException {
    return read(in, OutputStream.nullOutputStream());
  }

  /** Also copies the filter's checkpoint, if the file has one. */
  static NetworkFile read(CheckpointReader in, OutputStream filter) throws IOException {
    TrainedNetwork network = TrainedNetwork.readFrom(in);
    int tableWidth = in.readCount(Integer.MAX_VALUE);
    List<String> missing = in.readStrings();
    if (in.version() > 1) {
      TrainerCopy.transfer(in, filter);
    }
    in.finish();
    return new NetworkFile(network, tableWidth, missing);
  }

  void writeTo(OutputStream stream, TrainerCopy filter) throws IOException {
    var out = new CheckpointWriter(stream, KIND);
    network.writeTo(out);
    out.writeInt(tableWidth);
    out.writeStrings(missing);
    filter.writeTo(out);
    out.finish();
  }

  /** Without a header, a column that is left out would shift the others unseen. */
  public void requireSamePositions(Table table) {
    List<String> names = table.names();
    if (names instanceof NumberedNames
        && names.size() != tableWidth
        && !names.equals(network.features())) {
      throw new InputException(
          table.name(),
          "it has %s columns and the model's table had %s; without a header, they must agree"
              .formatted(names.size(), tableWidth));
    }
  }
}

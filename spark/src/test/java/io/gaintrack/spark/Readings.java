package io.gaintrack.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** Sensor readings, and what local estimators make of them. */
final class Readings {
  static final StructType SCHEMA =
      StructType.fromDDL("sensor INT, t LONG, a DOUBLE, b DOUBLE, y DOUBLE");

  private static final Comparator<Row> BY_KEY_AND_TIME =
      Comparator.<Row>comparingInt(row -> row.getInt(0)).thenComparingLong(row -> row.getLong(1));

  private Readings() {}

  static KeyedTracker tracker(Algorithm algorithm) {
    return KeyedTracker.of(algorithm, "sensor", "t", "y", List.of("a", "b"));
  }

  /** Each key's rows for the times {@code from} up to {@code to}, all shuffled. */
  static List<Row> generate(int keys, int from, int to) {
    Random random = new Random(from);
    List<Row> rows = new ArrayList<>();
    for (int key = 0; key < keys; key++) {
      for (long time = from; time < to; time++) {
        double a = random.nextGaussian();
        double b = random.nextGaussian();
        rows.add(RowFactory.create(key, time, a, b, key % 7 * a - b + random.nextGaussian()));
      }
    }
    Collections.shuffle(rows, random);
    return rows;
  }

  static Dataset<Row> dataset(List<Row> rows) {
    return Sessions.local().createDataFrame(rows, SCHEMA);
  }

  /** Compares every bit with a new estimator for each key. The results must have weights. */
  static void assertEqualToLocal(Dataset<Row> tracked, Algorithm algorithm, List<Row> input) {
    List<Row> results = tracked.collectAsList().stream().sorted(BY_KEY_AND_TIME).toList();
    assertThat(results.size()).isEqualTo(input.size());
    var next = results.iterator();
    var byKey =
        input.stream()
            .sorted(BY_KEY_AND_TIME)
            .collect(
                Collectors.groupingBy(row -> row.getInt(0), TreeMap::new, Collectors.toList()));
    for (List<Row> rows : byKey.values()) {
      try (Estimator local = Estimator.create(algorithm, 3)) {
        for (Row row : rows) {
          double[] x = {row.getDouble(2), row.getDouble(3), 1};
          var interval = local.interval(x);
          List<Object> expected =
              Arrays.asList(
                  row.get(0),
                  row.get(1),
                  row.get(4),
                  local.predict(x),
                  local.update(x, row.getDouble(4)),
                  interval.map(Interval::lower).orElse(null),
                  interval.map(Interval::upper).orElse(null),
                  "learned",
                  null,
                  Arrays.stream(local.weights()).boxed().toList());
          assertThat(cells(next.next())).isEqualTo(expected);
        }
      }
    }
  }

  private static List<Object> cells(Row result) {
    List<Object> cells = new ArrayList<>();
    for (int i = 0; i < result.size() - 1; i++) {
      cells.add(result.get(i));
    }
    cells.add(result.getList(result.size() - 1));
    return cells;
  }
}

package io.gaintrack.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.col;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** One row of {@link KeyColumns#observations}. NaN stands for a missing number. */
final class Observation {
  static final String KEY = "key";
  static final String TIME = "time";
  static final String ORDER = "order";
  static final String INPUTS = "inputs";
  static final String TARGET = "target";
  static final String LEVELS = "levels";
  static final String WEIGHT = "weight";

  /** The order of {@link #sortColumns}, for streams, where Spark cannot sort. */
  static final Comparator<Observation> IN_TIME_ORDER =
      Comparator.<Observation, @Nullable BigDecimal>comparing(
              observation -> observation.order, Comparator.nullsFirst(Comparator.naturalOrder()))
          .thenComparing(observation -> observation.inputs, Arrays::compare)
          .thenComparingDouble(observation -> observation.target)
          .thenComparing(
              observation -> observation.levels.toArray(String[]::new),
              (one, other) -> Arrays.compare(one, other, Observation::compareAsSpark))
          .thenComparingDouble(observation -> observation.weight);

  final @Nullable Object key;
  final @Nullable Object time;

  /** Rises with the time; null if the time is unusable. */
  final @Nullable BigDecimal order;

  final double[] inputs;
  final double target;
  final List<String> levels;
  final double weight;

  Observation(Row row) {
    key = row.get(0);
    time = row.get(1);
    order =
        switch (row.get(2)) {
          case Long whole -> BigDecimal.valueOf(whole);
          case Double real when Double.isFinite(real) -> BigDecimal.valueOf(real);
          case BigDecimal decimal -> decimal;
          case null, default -> null;
        };
    // Spark sorts -0.0 and 0.0 as equal, and Java does not: adding 0.0 leaves only the latter.
    List<Double> values = row.getList(3);
    inputs = new double[values.size()];
    int i = 0;
    for (double value : values) {
      inputs[i++] = value + 0.0;
    }
    target = row.getDouble(4) + 0.0;
    levels = List.copyOf(row.<String>getList(5));
    weight = row.getDouble(6) + 0.0;
  }

  private static int compareAsSpark(String one, String other) {
    return Arrays.compareUnsigned(one.getBytes(UTF_8), other.getBytes(UTF_8));
  }

  /** A shuffle keeps no order, so rows of equal time are ordered by their values. */
  static Column[] sortColumns() {
    return new Column[] {col(ORDER), col(INPUTS), col(TARGET), col(LEVELS), col(WEIGHT)};
  }
}

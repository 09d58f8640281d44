package io.gaintrack.spark;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.createArrayType;

import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Takes one key's rows in time order, and answers each with a result row. */
final class KeySeries {
  private final Estimator estimator;
  private final Settings settings;
  private @Nullable BigDecimal newest;

  KeySeries(Estimator estimator, Settings settings, @Nullable BigDecimal newest) {
    this.estimator = estimator;
    this.settings = settings;
    this.newest = newest;
  }

  static StructType resultSchema(StructType observations, boolean reportWeights) {
    StructType schema =
        new StructType()
            .add("key", observations.apply(Observation.KEY).dataType())
            .add("time", observations.apply(Observation.TIME).dataType())
            .add("target", DoubleType)
            .add("prediction", DoubleType)
            .add("error", DoubleType)
            .add("lower", DoubleType)
            .add("upper", DoubleType)
            .add("status", StringType, false)
            .add("message", StringType);
    return reportWeights ? schema.add("weights", createArrayType(DoubleType, false)) : schema;
  }

  /** The order of the last row learned from, if any. */
  @Nullable BigDecimal newest() {
    return newest;
  }

  Row track(Observation row) {
    String defect = defect(row);
    if (defect != null) {
      return unanswered(row, "skipped", defect);
    }
    if (newest != null && newest.compareTo(row.order) > 0) {
      return unanswered(row, "late", "this key has already learned from a later row");
    }
    try {
      return answer(row);
    } catch (IllegalArgumentException refusal) {
      return unanswered(row, "skipped", refusal.getMessage());
    } catch (DivergenceException divergence) {
      estimator.reset();
      return unanswered(row, "diverged", divergence.getMessage());
    }
  }

  private Row answer(Observation row) {
    double prediction = estimator.predict(row.inputs);
    Interval interval = estimator.interval(row.inputs).orElse(null);
    boolean learns = !Double.isNaN(row.target);
    Double error = learns ? estimator.update(row.inputs, row.target) : null;
    // Reading the weights exposes an overflow at this row, wherever a micro-batch happens to end.
    double[] weights = estimator.weights();
    if (learns) {
      newest = row.order;
    }
    return result(
        row.key,
        row.time,
        learns ? row.target : null,
        prediction,
        error,
        interval == null ? null : interval.lower(),
        interval == null ? null : interval.upper(),
        learns ? "learned" : "predicted",
        learns ? null : unusable(settings.columns().target(), row.target),
        weights);
  }

  private @Nullable String defect(Observation row) {
    Columns columns = settings.columns();
    if (row.key == null) {
      return "'" + columns.key() + "' is missing";
    }
    if (row.order == null) {
      return "'" + columns.time() + "' is missing, or is neither a number nor an ISO 8601 time";
    }
    for (int i = 0; i < columns.features().size(); i++) {
      if (!Double.isFinite(row.inputs[i])) {
        return unusable(columns.features().get(i), row.inputs[i]);
      }
    }
    return Double.isInfinite(row.target) ? unusable(columns.target(), row.target) : null;
  }

  private static String unusable(String column, double value) {
    return "'" + column + (Double.isNaN(value) ? "' is missing or not a number" : "' is infinite");
  }

  private Row unanswered(Observation row, String status, @Nullable String message) {
    Double target = Double.isFinite(row.target) ? row.target : null;
    return result(row.key, row.time, target, null, null, null, null, status, message, null);
  }

  /** The cells of {@link #resultSchema}, always with the weights last. */
  private Row result(@Nullable Object... cells) {
    int count = settings.reportWeights() ? cells.length : cells.length - 1;
    return RowFactory.create(Arrays.copyOf(cells, count));
  }
}

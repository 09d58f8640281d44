package io.gaintrack.spark;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.createArrayType;

import io.gaintrack.DivergenceException;
import io.gaintrack.track.Forecast;
import io.gaintrack.track.Tracker;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Takes one key's rows in time order, and answers each with a result row. */
final class KeySeries {
  private final Tracker tracker;
  private final Settings settings;
  private @Nullable BigDecimal newest;

  KeySeries(Tracker tracker, Settings settings, @Nullable BigDecimal newest) {
    this.tracker = tracker;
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

  /** The order of the last row that was learned from or became a lag, if any. */
  @Nullable BigDecimal newest() {
    return newest;
  }

  Row track(Observation row) {
    String defect = defect(row);
    boolean late = newest != null && row.order != null && newest.compareTo(row.order) > 0;
    if (defect != null) {
      if (row.key != null && row.order != null && !late) {
        pass(row);
      }
      return unanswered(row, "skipped", defect);
    }
    if (late) {
      return unanswered(row, "late", "this key has already learned from a later row");
    }
    try {
      return answer(row);
    } catch (IllegalArgumentException refusal) {
      pass(row);
      return unanswered(row, "skipped", refusal.getMessage());
    } catch (DivergenceException divergence) {
      tracker.reset();
      return unanswered(row, "diverged", divergence.getMessage());
    }
  }

  /** A row that is skipped still has its place among the lags: as it is, or else as a gap. */
  private void pass(Observation row) {
    if (settings.rows().keepsRows()) {
      newest = row.order;
      try {
        tracker.update(row.inputs, row.levels, row.target, 0);
      } catch (IllegalArgumentException refusal) {
        double[] gap = new double[row.inputs.length];
        Arrays.fill(gap, Double.NaN);
        tracker.update(gap, row.levels, Double.NaN, 0);
      }
    }
  }

  private Row answer(Observation row) {
    Forecast forecast = tracker.update(row.inputs, row.levels, row.target, row.weight);
    boolean hasTarget = !Double.isNaN(row.target);
    boolean learns = hasTarget && row.weight > 0;
    if (learns || settings.rows().keepsRows()) {
      newest = row.order;
    }
    if (forecast.missing() != null) {
      return unanswered(row, "skipped", "'" + forecast.missing() + "' is missing");
    }
    // Reading the weights exposes an overflow at this row, wherever a micro-batch happens to end.
    double[] weights = tracker.weightValues();
    return result(
        row.key,
        row.time,
        hasTarget ? row.target : null,
        forecast.value(),
        hasTarget ? row.target - forecast.value() : null,
        Double.isNaN(forecast.lower()) ? null : forecast.lower(),
        Double.isNaN(forecast.upper()) ? null : forecast.upper(),
        learns ? "learned" : "predicted",
        learns
            ? null
            : hasTarget
                ? "its weight is 0 or missing"
                : unusable(settings.columns().target(), row.target),
        weights);
  }

  private @Nullable String defect(Observation row) {
    KeyColumns columns = settings.columns();
    if (row.key == null) {
      return "'" + columns.key() + "' is missing";
    }
    if (row.order == null) {
      return "'" + columns.time() + "' is missing, or is neither a number nor an ISO 8601 time";
    }
    for (int i = 0; i < columns.features().size(); i++) {
      if (Double.isInfinite(row.inputs[i])
          || (Double.isNaN(row.inputs[i]) && !settings.rows().fill())) {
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

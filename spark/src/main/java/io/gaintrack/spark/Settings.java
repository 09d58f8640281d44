package io.gaintrack.spark;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What a {@link KeyedTracker} sends to its tasks. With no back end, each takes its own best. */
record Settings(
    Algorithm algorithm,
    Columns columns,
    boolean reportWeights,
    @Nullable Backend backend,
    Precision precision)
    implements Serializable {
  Estimator newEstimator() {
    return Estimator.create(
        algorithm, columns.inputCount(), backend == null ? Backend.best() : backend, precision);
  }
}

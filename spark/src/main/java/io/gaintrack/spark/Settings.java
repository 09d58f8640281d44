package io.gaintrack.spark;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.internal.model.NumberedNames;
import io.gaintrack.track.Tracker;
import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What a {@link KeyedTracker} sends to its tasks. With no back end, each takes its own best. */
record Settings(
    Algorithm algorithm,
    KeyColumns columns,
    boolean reportWeights,
    RowChoices rows,
    @Nullable Backend backend,
    Precision precision,
    @Nullable Duration timeToLive)
    implements Serializable {
  Tracker newTracker() {
    return rows.applyTo(
            Tracker.builder(columns.target(), NumberedNames.distinct(columns.features())))
        .algorithm(algorithm)
        .on(backend == null ? Backend.best() : backend, precision)
        .intercept(columns.intercept())
        .categories(columns.categories())
        .levels(columns.levels())
        .build();
  }
}

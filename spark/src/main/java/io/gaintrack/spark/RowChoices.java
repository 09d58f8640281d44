package io.gaintrack.spark;

import io.gaintrack.track.Tracker;
import java.io.Serializable;
import java.util.List;

/** What each key's {@link Tracker} does to its rows. */
record RowChoices(int lags, boolean standardize, int horizon, List<String> known, boolean fill)
    implements Serializable {
  static final RowChoices NONE = new RowChoices(0, false, 0, List.of(), false);

  Tracker.Builder applyTo(Tracker.Builder builder) {
    return builder.lags(lags).standardize(standardize).horizon(horizon).known(known).fill(fill);
  }

  /** Whether a row leaves a trace even if it is not learned from. */
  boolean keepsRows() {
    return lags > 0 || horizon > 0 || fill;
  }
}

package io.gaintrack.internal.model;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A row of features and lags that an engine reads in place. It slides down through off-heap memory,
 * so the lags stay where they are, and a new row writes only its own values and its end.
 */
final class LagWindow {
  /** With fewer lags, an aligned copy is as quick. */
  private static final int FEWEST_SLIDING = 16;

  private final InputPlan plan;
  private final Workspace space;
  private final MemorySegment memory;
  private final int spare;
  private int start;
  private @Nullable History shown;
  private long shownAdded;

  LagWindow(InputPlan plan, Workspace space) {
    this.plan = plan;
    this.space = space;
    spare = plan.design.lags() < FEWEST_SLIDING ? 0 : plan.design.lags() / 2 * plan.width;
    memory = space.allocate((long) spare + space.padded());
  }

  MemorySegment memory() {
    return memory;
  }

  /** Brings the row up to date, and returns its offset in bytes. */
  long show(double[] features, History history) {
    long fresh = history.added() - shownAdded;
    if (history == shown && fresh * plan.width <= start) {
      start -= (int) fresh * plan.width;
    } else {
      start = spare;
      fresh = plan.design.lags();
    }
    shown = history;
    shownAdded = history.added();
    put(features, 0, features.length, start);
    put(history.cells(), history.at(1), (int) fresh * plan.width, start + features.length);
    for (int i = plan.numeric; i < space.padded(); i++) {
      space.set(memory, start + i, i < space.n() ? 1 : 0);
    }
    return (long) start * space.elementBytes();
  }

  private void put(double[] values, int from, int count, int to) {
    if (space.single()) {
      for (int i = 0; i < count; i++) {
        space.set(memory, to + i, values[from + i]);
      }
    } else {
      MemorySegment.copy(values, from, memory, RealF64.LAYOUT, (long) to * Double.BYTES, count);
    }
  }
}

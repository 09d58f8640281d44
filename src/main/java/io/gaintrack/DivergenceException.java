package io.gaintrack;

import io.gaintrack.internal.spec.Catalog;

/** A filter's numbers have overflowed, or its errors exploded. The message says what to change. */
public final class DivergenceException extends ArithmeticException {
  private static final long serialVersionUID = 1;

  /** The step at which it showed. */
  private final long step;

  DivergenceException(Algorithm algorithm, long step, String evidence) {
    super(
        algorithm.name()
            + " diverged at step "
            + step
            + ": "
            + Catalog.get(algorithm.name()).remedy(algorithm.parameters())
            + evidence);
    this.step = step;
  }

  /** Returns the step at which the divergence showed, counting from 1. */
  public long step() {
    return step;
  }
}

package io.gaintrack.internal.model;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.engine.Stepper;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Definition;
import io.gaintrack.internal.spec.Trait;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An estimator and the room for its rows. Many series can take turns in one: a series that must
 * give way keeps its estimator as a checkpoint.
 */
public final class Seat {
  final InputPlan plan;
  final Estimator estimator;
  final Stepper stepper;

  /** Whether it has no setting to start from, and so starts from the last target. */
  final boolean untuned;

  final boolean weighsRows;

  /** One row's inputs but the intercept, where they must be put together. */
  final double[] inputs;

  final double[] filled;

  /** Two, because an engine may still need the last row while it reads the next. */
  private final List<LagWindow> windows = new ArrayList<>();

  private int turn;
  @Nullable Series holder;

  public Seat(InputPlan plan, Estimator estimator) {
    if (estimator.size() != plan.size()) {
      throw new IllegalArgumentException(
          "the estimator has " + estimator.size() + " weights for " + plan.size() + " inputs");
    }
    this.plan = plan;
    this.estimator = estimator;
    stepper = Stepper.of(estimator);
    if (stepper.explosion().isWatching()) {
      stepper.explosion().watch(plan.design.lags());
    }
    Definition definition = Catalog.get(estimator.algorithm().name());
    untuned = definition.parameters().isEmpty() && definition.has(Trait.INTERVALS);
    requireSmoothing(plan, estimator.algorithm());
    weighsRows = definition.weighsRows();
    inputs = new double[plan.isRaw() ? 0 : plan.inputs()];
    filled = new double[plan.design.fill() ? plan.design.columns().size() : 0];
  }

  /** Refuses a plan that smooths, if that cannot be done. */
  public static void requireSmoothing(InputPlan plan, Algorithm algorithm) {
    if (!plan.design.smooth()) {
      return;
    }
    Definition definition = Catalog.get(algorithm.name());
    int n = plan.size();
    if (!definition.has(Trait.SMOOTHS)) {
      throw new IllegalArgumentException(
          "the weights of %s cannot be smoothed; choose an algorithm from %s"
              .formatted(definition.name(), String.join(", ", Catalog.names(Trait.SMOOTHS))));
    }
    if (n > KeptRows.MOST_WEIGHTS) {
      throw new IllegalArgumentException(
          "smoothing takes up to %d weights, not %d; use fewer features, lags or levels"
              .formatted(KeptRows.MOST_WEIGHTS, n));
    }
  }

  public InputPlan plan() {
    return plan;
  }

  public Estimator estimator() {
    return estimator;
  }

  LagWindow nextWindow() {
    if (windows.size() == turn) {
      windows.add(new LagWindow(plan, stepper.space()));
    }
    LagWindow window = windows.get(turn);
    turn ^= 1;
    return window;
  }

  /** Reads the design and the estimator at the start of a checkpoint. */
  public static Seat readFrom(CheckpointReader in, Backend backend, int threads)
      throws IOException {
    Design design = Design.readFrom(in);
    Estimator estimator = Estimator.readFrom(in, backend, threads);
    try {
      return new Seat(new InputPlan(design), estimator);
    } catch (IllegalArgumentException e) {
      estimator.close();
      throw CheckpointException.invalid(String.valueOf(e.getMessage()));
    }
  }
}

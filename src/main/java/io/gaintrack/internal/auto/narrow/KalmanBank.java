package io.gaintrack.internal.auto.narrow;

import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.auto.MeanSquare;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Kalman filters that see the same rows z, each under its own {@link Recipe}. All take R = 1, and
 * estimate the true noise apart, so no gain depends on the unit of the target.
 *
 * <p>The state is a slope for each input, and with a {@link Level} two more numbers. A slope has no
 * variance, and so stays 0, until {@link #admit} gives it its prior.
 */
final class KalmanBank {
  /** No slope's variance stays above this, or above its prior: the guard against wind-up. */
  private static final double CEILING = 1e4;

  final List<Recipe> recipes;
  final Lanes lanes;
  final Covariances p;
  final MemorySegment theta;

  /** What turns each recipe's variances into the state's units; 0 where a state is not in use. */
  final double[] scale;

  // Of the last row: Pz, 1 + zᵀPz, and the factor that made a Kalman gain of Pz
  final MemorySegment g;
  final double[] d;
  final double[] gain;

  private final int slopes;
  private final int size;
  private final int count;
  private final MemorySegment q;
  private final MeanSquare[] noise;
  private final DriftLearner[] learners;
  private final double[] ones;
  private final double[] errors;
  private final double[] steps;

  KalmanBank(Workspace space, State state, List<Recipe> menu, int slopes, boolean levelled) {
    recipes = menu.stream().map(recipe -> recipe.suitedTo(slopes)).toList();
    this.slopes = slopes;
    size = levelled ? slopes + 2 : slopes;
    count = recipes.size();
    lanes = Lanes.create(space, count);
    p =
        count == 1
            ? new SingleCovariance(space)
            : new StackedCovariances(state, lanes, size, recipes);
    theta = state.block((long) size * count);
    q = state.block((long) size * count);
    scale = state.array(size);
    double[] squares = state.array(count * MeanSquare.SIZE);
    noise = new MeanSquare[count];
    Arrays.setAll(
        noise,
        k -> new MeanSquare(squares, k * MeanSquare.SIZE, 0.02, 2 * recipes.get(k).outlier()));
    int disturbance = levelled ? slopes + 1 : -1;
    learners =
        IntStream.range(0, count)
            .filter(k -> recipes.get(k).adaptation() > 0)
            .mapToObj(k -> new DriftLearner(state, size, k, count, recipes.get(k), disturbance))
            .toArray(DriftLearner[]::new);
    g = space.allocate((long) space.resized(size).padded() * count);
    d = new double[count];
    gain = new double[count];
    errors = new double[count];
    steps = new double[count];
    ones = new double[count];
    Arrays.fill(ones, 1);
  }

  long at(int i, int lane) {
    return (long) i * count + lane;
  }

  double noise(int lane) {
    return noise[lane].value();
  }

  void setDrift(int i, int lane, double drift) {
    set(q, at(i, lane), drift);
  }

  /**
   * Gives slope i its prior and its drift, now that its input has shown this variance.
   *
   * @param surprise the least prior: a large error on an input's first move is put down to it
   */
  void admit(int i, double variance, double surprise) {
    for (int k = 0; k < count; k++) {
      p.set(i, i, k, Math.max(recipes.get(k).prior(), surprise) / variance);
      setDrift(i, k, recipes.get(k).drift() / slopes);
    }
  }

  /** Undoes {@link #admit}, and all that was learned about slope i. */
  void expel(int i) {
    for (int k = 0; k < count; k++) {
      set(theta, at(i, k), 0);
      for (int j = 0; j < size; j++) {
        p.set(i, j, k, 0);
      }
    }
    for (DriftLearner learner : learners) {
      learner.forget(i);
    }
    scale[i] = 0;
  }

  /**
   * Makes slope i's prior what it would have been had its input's variance been known to be this
   * much larger. That is exactly an observation that the slope is 0.
   */
  void tighten(int i, double extraVariance) {
    loadColumn(i);
    for (int k = 0; k < count; k++) {
      gain[k] = 1 / (recipes.get(k).prior() / extraVariance + Math.abs(get(g, at(i, k))));
      steps[k] = -get(theta, at(i, k)) * gain[k];
    }
    lanes.combine(theta, 0, ones, g, 0, steps, size);
    p.downdate(g, gain);
    // Row i may shrink by many digits, which a product keeps and that subtraction does not.
    for (int k = 0; k < count; k++) {
      double kept = recipes.get(k).prior() / extraVariance * gain[k];
      for (int j = 0; j < size; j++) {
        p.set(i, j, k, kept * get(g, at(j, k)));
      }
    }
  }

  /** Brings runaway variances back to the ceiling, by observing that slopes are where they are. */
  void restrain() {
    for (int i = 0; i < slopes; i++) {
      boolean any = false;
      for (int k = 0; k < count; k++) {
        double ceiling = Math.max(CEILING, recipes.get(k).prior()) * scale[i];
        double variance = p.get(i, i, k);
        gain[k] = variance > 4 * ceiling ? (1 - ceiling / variance) / variance : 0;
        any |= gain[k] > 0;
      }
      if (any) {
        loadColumn(i);
        p.downdate(g, gain);
      }
    }
  }

  private void loadColumn(int i) {
    for (int j = 0; j < size; j++) {
      for (int k = 0; k < count; k++) {
        set(g, at(j, k), p.get(i, j, k));
      }
    }
  }

  /** One filter's θ·z. */
  double predict(double[] z, int lane) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += get(theta, at(i, lane)) * z[i];
    }
    return sum;
  }

  /** Sets {@link #g} and {@link #d} for this row. */
  void project(double[] z) {
    p.multiply(z, g);
    lanes.dot(g, z, d);
    for (int k = 0; k < count; k++) {
      d[k] += 1;
    }
  }

  /**
   * The measurement update, and forgetting. {@link #drift} completes the step.
   *
   * @param rows how many have been learned, with this one
   * @return false if a number overflowed
   */
  boolean observe(double[] z, double y, double rows) {
    project(z);
    for (int k = 0; k < count; k++) {
      if (d[k] < 0.5) {
        decorrelate(k);
        project(z);
      }
    }
    lanes.dot(theta, z, errors);
    double check = 0;
    for (int k = 0; k < count; k++) {
      double error = y - errors[k];
      double square = error * error / d[k];
      double outlier = recipes.get(k).outlier();
      double limit = outlier * outlier * noise[k].add(square);
      gain[k] = (square > limit ? Math.sqrt(limit / square) : 1) / d[k];
      errors[k] = error;
      steps[k] = error * gain[k];
      check += square + d[k];
    }
    for (DriftLearner learner : learners) {
      int k = learner.lane;
      if (noise(k) > 0) {
        learner.learn(q, scale, z, g, errors[k], d[k], gain[k], noise(k), rows);
      }
    }
    // θ += δ·Pz/D and P −= PzzᵀP/D
    lanes.combine(theta, 0, ones, g, 0, steps, size);
    p.downdateAndForget(g, gain);
    return Double.isFinite(check);
  }

  /** P += Q. */
  void drift() {
    p.addDiagonal(q, scale);
  }

  /** Rounding has left a P indefinite. Its diagonal alone is a safe place to go on from. */
  private void decorrelate(int lane) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        p.set(i, j, lane, 0);
      }
      p.set(i, i, lane, Math.abs(p.get(i, i, lane)));
    }
  }

  /** Makes filter k a copy of filter {@code kept[k]} of a larger bank, but for its noise. */
  void copyFilters(KalmanBank from, int[] kept) {
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < size; i++) {
        set(theta, at(i, k), get(from.theta, from.at(i, kept[k])));
        set(q, at(i, k), get(from.q, from.at(i, kept[k])));
        for (int j = 0; j <= i; j++) {
          p.set(i, j, k, from.p.get(i, j, kept[k]));
        }
      }
    }
    for (DriftLearner learner : learners) {
      for (DriftLearner source : from.learners) {
        if (source.lane == kept[learner.lane]) {
          learner.copyTraces(source);
        }
      }
    }
  }

  /** The filters' states, averaged with these shares. */
  void mix(double[] shares, double[] out) {
    Arrays.fill(out, 0);
    for (int k = 0; k < count; k++) {
      if (shares[k] > 0) {
        for (int i = 0; i < size; i++) {
          out[i] += shares[k] * get(theta, at(i, k));
        }
      }
    }
  }
}

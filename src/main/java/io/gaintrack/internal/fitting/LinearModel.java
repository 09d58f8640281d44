package io.gaintrack.internal.fitting;

import io.gaintrack.internal.matrix.InformationFactor;
import io.gaintrack.internal.matrix.Projection;
import io.gaintrack.internal.runtime.Workspace;
import java.util.Arrays;

/** The linearised problem in the step δ, ‖√D(Uδ − z)‖², and its minimum over the box. */
public final class LinearModel {
  private final int n;
  private final Box box;
  private final InformationFactor factor;
  private final Projection projection;

  /** The same problem with damping added and the parameters at their bounds taken out. */
  private final InformationFactor reduced;

  public LinearModel(Workspace space, Box box) {
    n = space.n();
    this.box = box;
    factor = new InformationFactor(space);
    projection = new Projection(space, factor);
    reduced = new InformationFactor(space);
  }

  InformationFactor factor() {
    return factor;
  }

  /** The diagonal of (JᵀJ)⁻¹: infinite for a parameter that is not identified. */
  double[] variances() {
    return projection.variances();
  }

  /** Linearises every block at θ. False if the result is not finite. */
  boolean linearise(Objective problem, double[] theta) {
    factor.reset(0);
    boolean finite = true;
    for (int block = 0; finite && block < problem.blocks(); block++) {
      finite = problem.linearise(block, theta, factor);
    }
    for (int j = 0; j < n; j++) {
      finite &= Double.isFinite(factor.columnNorm(j) + factor.get(j, n));
    }
    return finite;
  }

  /** The point in the box that the undamped step from θ leads to. */
  double[] minimise(double[] theta) {
    return minimise(theta, new double[n]);
  }

  /**
   * The point θ + δ in the box that minimises the model plus Σ dampingⱼ·δⱼ², by an active set.
   * Clamping the free step instead would come to rest at points that are not optimal.
   */
  double[] minimise(double[] theta, double[] damping) {
    double[] point = theta.clone();
    boolean[] held = new boolean[n];
    // The limit only ends a cycle that rounding causes; every pass leaves a better point.
    for (int pass = 0; pass < 4 * n + 8; pass++) {
      double[] goal = minimiseFree(theta, point, held, damping);
      int change = advance(point, goal);
      if (change < 0) {
        change = worthReleasing(theta, point, held, damping);
      }
      if (change < 0) {
        break;
      }
      held[change] = !held[change];
    }
    return point;
  }

  private double[] minimiseFree(double[] theta, double[] point, boolean[] held, double[] damping) {
    boolean plain = true;
    for (int j = 0; j < n; j++) {
      plain &= !held[j] && damping[j] == 0;
    }
    double[] goal = (plain ? factor : reduce(theta, point, held, damping)).solve();
    for (int j = 0; j < n; j++) {
      goal[j] = held[j] ? point[j] : theta[j] + goal[j];
    }
    return goal;
  }

  private InformationFactor reduce(
      double[] theta, double[] point, boolean[] held, double[] damping) {
    reduced.reset(0);
    for (int j = 0; j < n; j++) {
      reduced.setPivot(j, damping[j]);
    }
    double[] row = new double[n];
    for (int i = 0; i < n; i++) {
      Arrays.fill(row, 0);
      double target = factor.get(i, n);
      for (int j = i; j < n; j++) {
        if (held[j]) {
          target -= factor.get(i, j) * (point[j] - theta[j]);
        } else {
          row[j] = factor.get(i, j);
        }
      }
      reduced.include(row, target, factor.pivot(i));
    }
    return reduced;
  }

  /** Moves the point towards the goal, and returns the parameter whose bound stops it, or -1. */
  private int advance(double[] point, double[] goal) {
    int blocked = -1;
    double share = 1;
    for (int j = 0; j < n; j++) {
      double allowed = box.clamp(j, goal[j]);
      double reach = (allowed - point[j]) / (goal[j] - point[j]);
      if (allowed != goal[j] && reach <= share) {
        blocked = j;
        share = reach;
      }
    }
    for (int j = 0; j < n; j++) {
      boolean arrives = blocked < 0 || j == blocked;
      point[j] = box.clamp(j, arrives ? goal[j] : point[j] + share * (goal[j] - point[j]));
    }
    return blocked;
  }

  /** A held parameter for which downhill is into the box, or -1. */
  private int worthReleasing(double[] theta, double[] point, boolean[] held, double[] damping) {
    for (int j = 0; j < n; j++) {
      if (held[j]) {
        double downhill = -damping[j] * (point[j] - theta[j]);
        for (int i = 0; i <= j; i++) {
          downhill +=
              factor.get(i, j) * factor.pivot(i) * (factor.get(i, n) - image(i, theta, point));
        }
        if (box.allows(j, point[j], downhill)) {
          return j;
        }
      }
    }
    return -1;
  }

  /** How far the model expects the sum of squares to fall from θ to the point. */
  double reduction(double[] theta, double[] point) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double image = image(i, theta, point);
      sum += factor.pivot(i) * image * (2 * factor.get(i, n) - image);
    }
    return sum;
  }

  /** ‖Jδ‖: how far the residuals move from θ to the point. */
  double offset(double[] theta, double[] point) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double image = image(i, theta, point);
      sum += factor.pivot(i) * image * image;
    }
    return Math.sqrt(sum);
  }

  /** Element i of Uδ. */
  private double image(int i, double[] theta, double[] point) {
    double sum = 0;
    for (int j = i; j < n; j++) {
      sum += factor.get(i, j) * (point[j] - theta[j]);
    }
    return sum;
  }
}

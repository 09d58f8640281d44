package io.gaintrack.internal.formula;

import io.gaintrack.internal.formula.Structure.Role;
import io.gaintrack.internal.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the lowest minimum of a formula's sum of squares, with no start. From each random point
 * it draws one group of parameters anew at a time, such as one peak's, descends from the best draw,
 * and keeps what is lower. Its work is bounded by a count and not by a clock, so a seed fixes it.
 */
public final class StartSearch {
  /** Past this many parameters, the bounded work would not cover one descent. */
  public static final int MOST_PARAMETERS = 100;

  /** Of more rows than this, the search sees a sample. */
  public static final int SAMPLE_ROWS = 400;

  private static final long MOST_WORK = 60_000_000;
  private static final int DRAWS_PER_PARAMETER = 12;
  private static final int STEPS = 40;

  /** The search ends once this many climbs have ended at the lowest minimum, and more are tried. */
  private static final int CONFIRMATIONS = 4;

  private static final int FEWEST_CLIMBS = 8;
  private static final int MOST_CLIMBS = 200;
  private static final int KEPT = 3;

  /** Sums of squares this close belong to one minimum. */
  private static final double LEVEL = 1e-4;

  private static final class Point {
    final double[] theta;
    final double rss;

    Point(double[] theta, double rss) {
      this.theta = theta;
      this.rss = rss;
    }
  }

  private final Structure structure;
  private final VariableProjection projection;
  private final Guesses guesses;
  private final SplittableRandom random;
  private final double[] lower;
  private final double[] upper;
  private final double[] responses;
  private final List<List<Role>> groups;

  /** Below this, a sum of squares is rounding. */
  private final double exact;

  /** The bounds may be infinite. */
  public StartSearch(
      Formula formula, Observations data, double[] lower, double[] upper, long seed) {
    this.lower = lower.clone();
    this.upper = upper.clone();
    random = new SplittableRandom(seed);
    structure = new Structure(formula, lower.length);
    double[][] rows = data.sample(SAMPLE_ROWS, random);
    projection = new VariableProjection(formula, structure, rows, this.lower, this.upper);
    guesses = new Guesses(formula, structure, data, rows, lower.length, random);
    responses =
        Arrays.stream(rows)
            .mapToDouble(row -> Observations.response(row) * Observations.weight(row))
            .toArray();
    exact = 1e-24 * Vectors.dot(responses, responses);
    groups =
        List.copyOf(
            structure.roles.stream()
                .collect(Collectors.groupingBy(Role::group, TreeMap::new, Collectors.toList()))
                .values());
  }

  /** Whether every parameter enters linearly, so that there is just one minimum. */
  public boolean isLinear() {
    return structure.roles.isEmpty();
  }

  /**
   * The few lowest minima that it finds on a sample of the rows, the lowest first; none if the
   * formula is nowhere defined.
   *
   * @param hints values to try first; NaN where there is none
   */
  public List<double[]> find(double[] hints) {
    List<Point> ends = new ArrayList<>();
    boolean hinted = Arrays.stream(hints).anyMatch(Double::isFinite);
    for (int climb = 0;
        climb < (isLinear() ? 1 : MOST_CLIMBS) && (climb < 2 || hasWorkLeft());
        climb++) {
      Point end = climb(climb == 0 && hinted ? hints : null);
      if (Double.isFinite(end.rss)) {
        // After those that are level with it, so that the hints decide between equals.
        int place = (int) ends.stream().filter(earlier -> !isLower(end, earlier)).count();
        ends.add(place, end);
        long confirmations =
            ends.stream().filter(other -> !isLower(ends.getFirst(), other)).count();
        if (end.rss <= exact || (confirmations >= CONFIRMATIONS && climb + 1 >= FEWEST_CLIMBS)) {
          break;
        }
      }
    }
    List<double[]> distinct = new ArrayList<>();
    for (int i = 0; i < ends.size() && distinct.size() < KEPT; i++) {
      if (i == 0 || isLower(ends.get(i - 1), ends.get(i))) {
        distinct.add(hinted ? ends.get(i).theta : tidied(ends.get(i)));
      }
    }
    return distinct;
  }

  private boolean hasWorkLeft() {
    return projection.work() + guesses.work() < MOST_WORK;
  }

  private boolean isLower(Point point, Point than) {
    return point.rss < (1 - LEVEL) * than.rss && than.rss > exact;
  }

  private Point climb(double @Nullable [] hints) {
    double[] ones = new double[lower.length];
    Arrays.fill(ones, 1);
    guesses.aimAt(responses);
    Point best = redraw(ones, structure.roles, hints);
    // One group alone gains more from a fresh climb than from another draw within this one.
    for (int failures = 0, next = 0;
        groups.size() > 1 && failures < groups.size() && hasWorkLeft();
        next++) {
      if (Double.isFinite(projection.solve(best.theta))) {
        guesses.aimAt(projection.residuals);
      }
      Point other = redraw(best.theta, groups.get(next % groups.size()), null);
      failures = isLower(other, best) ? 0 : failures + 1;
      best = isLower(other, best) ? other : best;
    }
    return Double.isFinite(best.rss) ? descend(best.theta, 5 * STEPS, 1e-8) : best;
  }

  /** Draws these parameters many times, and descends from the best draw. */
  private Point redraw(double[] from, List<Role> roles, double @Nullable [] hints) {
    Point best = new Point(from, Double.POSITIVE_INFINITY);
    // The best of many draws tends to be the same one, so some climbs take few.
    int draws = 1 + random.nextInt(1 + 2 * DRAWS_PER_PARAMETER * Math.min(4, roles.size()));
    for (int draw = 0; draw < draws; draw++) {
      double[] theta = from.clone();
      for (Role role : roles) {
        int j = role.parameter();
        if (hints != null && !Double.isNaN(hints[j])) {
          theta[j] = hints[j];
        } else {
          drawWithinBounds(role, theta);
        }
      }
      double rss = projection.solve(theta);
      best = rss < best.rss ? new Point(theta, rss) : best;
    }
    return Double.isFinite(best.rss) ? descend(best.theta, STEPS, 10 * LEVEL) : best;
  }

  private void drawWithinBounds(Role role, double[] theta) {
    int j = role.parameter();
    for (int tries = 0; tries < 8; tries++) {
      guesses.draw(role, theta);
      if (theta[j] >= lower[j] && theta[j] <= upper[j]) {
        return;
      }
    }
    double span = upper[j] - lower[j];
    double edge = Math.clamp(theta[j], lower[j], upper[j]);
    double inside =
        Double.isFinite(span)
            ? lower[j] + span * random.nextDouble()
            : edge + (edge - theta[j]) * random.nextDouble();
    theta[j] = Math.clamp(inside, lower[j], upper[j]);
  }

  private Point descend(double[] from, int steps, double tolerance) {
    double[] theta = from.clone();
    double rss = projection.descend(theta, steps, tolerance);
    // Bounds that rule out the slower wave show that the user means the fast one.
    boolean free =
        structure.roles.stream()
            .noneMatch(role -> role.isPeriodic() && lower[role.parameter()] > 0);
    return new Point(theta, free && guesses.isAliased(theta) ? Double.POSITIVE_INFINITY : rss);
  }

  /** Of points that fit alike, one with positive values and phases within ±π. */
  private double[] tidied(Point point) {
    double[] best = point.theta;
    for (Role role : structure.roles) {
      int j = role.parameter();
      double value = best[j];
      double phase = Math.IEEEremainder(value, 2 * Math.PI);
      boolean isPhase = role.isPeriodic() && !structure.varies(role.term());
      for (double other :
          isPhase
              ? new double[] {phase, phase - Math.copySign(Math.PI, phase)}
              : new double[] {Math.abs(value)}) {
        double[] trial = best.clone();
        trial[j] = Math.clamp(other, lower[j], upper[j]);
        boolean alike = Math.abs(projection.solve(trial) - point.rss) <= 1e-9 * point.rss + exact;
        if (alike
            && (other == phase
                || negatives(trial, role, isPhase) < negatives(best, role, isPhase))) {
          best = trial;
        }
      }
    }
    return best;
  }

  private static long negatives(double[] theta, Role role, boolean butItsOwn) {
    return IntStream.range(0, theta.length)
        .filter(j -> theta[j] < 0 && !(butItsOwn && j == role.parameter()))
        .count();
  }
}

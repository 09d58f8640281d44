package io.gaintrack.internal.formula;

import io.gaintrack.internal.formula.Structure.Role;
import io.gaintrack.internal.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Draws values that make a parameter matter over these rows: an offset cancels its neighbour at
 * some row, a rate gives its function an argument of moderate spread, and a frequency follows the
 * periodogram. So nothing depends on the units of the data.
 */
final class Guesses {
  /** The rows that show a term's size. */
  private static final int PROBES = 6;

  private final Formula formula;
  private final Structure structure;
  private final Observations all;
  private final double[][] rows;
  private final SplittableRandom random;
  private final double responseSize;

  /** The rows with the least and the greatest value of each variable. */
  private final List<double[]> ends = new ArrayList<>();

  /** For each frequency, the most cycles that the spacing of the rows can show; 0 until needed. */
  private final double[] mostCycles;

  private final Map<Integer, double[]> strongCycles = new HashMap<>();
  private double[] unexplained;
  private long work;

  Guesses(
      Formula formula,
      Structure structure,
      Observations all,
      double[][] rows,
      int parameters,
      SplittableRandom random) {
    this.formula = formula;
    this.structure = structure;
    this.all = all;
    this.rows = rows;
    this.random = random;
    mostCycles = new double[parameters];
    unexplained = Arrays.stream(rows).mapToDouble(Observations::response).toArray();
    responseSize = Arrays.stream(unexplained).map(Math::abs).average().orElse(1);
    for (int variable = 0; variable < rows[0].length - 2; variable++) {
      int column = variable;
      Comparator<double[]> order = Comparator.comparingDouble(row -> row[column]);
      ends.add(Collections.min(Arrays.asList(rows), order));
      ends.add(Collections.max(Arrays.asList(rows), order));
    }
  }

  long work() {
    return work;
  }

  /** Has later draws look to these residuals for peaks and waves. */
  void aimAt(double[] residuals) {
    unexplained = residuals.clone();
    strongCycles.clear();
  }

  /** Draws one parameter, given the values of those that come before it. */
  void draw(Role role, double[] theta) {
    int j = role.parameter();
    theta[j] = 1;
    double value =
        role.sibling() != Structure.NONE && !structure.varies(role.term())
            ? offset(role, theta)
            : factor(role, theta);
    theta[j] = Double.isFinite(value) && value != 0 ? value : sign() * decades(-2, 2);
  }

  /** As b in x − b, or in x² + b². */
  private double offset(Role role, double[] theta) {
    double[] row = random.nextBoolean() ? anyRow() : rowWithLargeResidual();
    double neighbour = at(role.sibling(), theta, row);
    double own = at(role.term(), theta, row);
    if (structure.varies(role.sibling()) && role.power() == 1 && random.nextInt(4) > 0) {
      // Now and then it lies outside the rows, as a pole or the foot of a curve must.
      double beyond =
          random.nextInt(4) == 0 ? sign() * spread(role.sibling(), theta) * decades(-2, 1) : 0;
      return (role.subtracted() ? 1 : -1) * (neighbour + beyond) / own;
    }
    double size =
        random.nextInt(3) == 0
            ? 1
            : random.nextBoolean() ? neighbour : spread(role.sibling(), theta);
    return sign() * giving(role, size * decades(-2, 1.5) / own);
  }

  private double factor(Role role, double[] theta) {
    int term = role.term();
    if (!structure.varies(term)) {
      // An exponent, or the base of a power such as b^x, which is near 1.
      return structure.isExponent(term) || role.function() != Operation.POWER
          ? sign() * decades(-1, 0.8)
          : Math.exp(sign() * decades(-3, 0.5));
    }
    if (isFrequency(role)) {
      return giving(role, 2 * Math.PI * cycles(role, theta) / spread(term, theta));
    }
    if (role.function() == Operation.EXP
        || role.function() == Operation.ATAN
        || structure.isExponent(term)) {
      // The square in a narrow peak reaches thousands at the ends.
      double reach = random.nextInt(3) > 0 ? decades(-0.7, 2) : decades(1, 5);
      return (role.power() % 2 == 0 ? 1 : sign()) * giving(role, reach / spread(term, theta));
    }
    double[] row = anyRow();
    double size =
        switch (random.nextInt(role.sibling() == Structure.NONE ? 3 : 8)) {
          case 0 -> responseSize;
          case 1 -> 1 / responseSize;
          case 2 -> 1;
          default -> at(role.sibling(), theta, row);
        };
    return sign()
        * giving(
            role, size * decades(-1.5, role.power() % 2 == 0 ? 3 : 1.5) / at(term, theta, row));
  }

  private boolean isFrequency(Role role) {
    return role.isPeriodic() && structure.varies(role.term());
  }

  /** The value that makes the parameter's term this many times what it is at 1. */
  private static double giving(Role role, double ratio) {
    return Math.pow(Math.abs(ratio), 1 / role.power());
  }

  private double cycles(Role role, double[] theta) {
    double most = mostCycles(role, theta);
    double[] strong =
        strongCycles.computeIfAbsent(
            role.parameter(),
            _ -> {
              work += Periodogram.work(rows.length, most);
              double[] places =
                  Arrays.stream(rows).mapToDouble(row -> at(role.term(), theta, row)).toArray();
              return Periodogram.peaks(places, unexplained, most);
            });
    if (strong.length > 0 && random.nextInt(3) > 0) {
      int rank = Math.min(random.nextInt(strong.length), random.nextInt(strong.length));
      return strong[rank] + random.nextDouble(-0.15, 0.15);
    }
    return decades(-0.7, Math.log10(most));
  }

  /** Half the span over the median gap, of all the rows. */
  private double mostCycles(Role role, double[] theta) {
    int j = role.parameter();
    if (mostCycles[j] == 0) {
      double[] places =
          all.rows().stream()
              .mapToDouble(row -> formula.valueAt(role.term(), theta, row))
              .sorted()
              .toArray();
      double[] gaps =
          IntStream.range(1, places.length)
              .mapToDouble(i -> places[i] - places[i - 1])
              .filter(gap -> gap > 0)
              .sorted()
              .toArray();
      double most =
          gaps.length == 0
              ? 1
              : (places[places.length - 1] - places[0]) / gaps[gaps.length / 2] / 2;
      mostCycles[j] = most > 1 && Double.isFinite(most) ? most : 1;
    }
    return mostCycles[j];
  }

  /** Whether a wave is too fast for the rows to tell from a slower one. */
  boolean isAliased(double[] theta) {
    for (Role role : structure.roles) {
      if (isFrequency(role)
          && spread(role.term(), theta) > 2 * Math.PI * 1.001 * mostCycles(role, theta)) {
        return true;
      }
    }
    return false;
  }

  private double spread(int node, double[] theta) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < ends.size() + PROBES; i++) {
      double[] row = i < ends.size() ? ends.get(i) : rows[(i - ends.size()) * rows.length / PROBES];
      double value = at(node, theta, row);
      if (Double.isFinite(value)) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    return most - least;
  }

  private double at(int node, double[] theta, double[] row) {
    work += node / 2;
    return formula.valueAt(node, theta, row);
  }

  private double[] anyRow() {
    return rows[random.nextInt(rows.length)];
  }

  private double[] rowWithLargeResidual() {
    double target = random.nextDouble() * Vectors.dot(unexplained, unexplained);
    int i = 0;
    for (; i < rows.length - 1 && target > unexplained[i] * unexplained[i]; i++) {
      target -= unexplained[i] * unexplained[i];
    }
    return rows[i];
  }

  private double decades(double from, double to) {
    return Math.pow(10, random.nextDouble(from, to));
  }

  /** People write formulas so that their parameters are positive, more often than not. */
  private int sign() {
    return random.nextInt(3) == 0 ? -1 : 1;
  }
}

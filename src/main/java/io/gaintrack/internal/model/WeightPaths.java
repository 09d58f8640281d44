package io.gaintrack.internal.model;

import io.gaintrack.Estimator;
import io.gaintrack.internal.matrix.Vectors;
import io.gaintrack.internal.smoothing.RandomWalk;
import io.gaintrack.internal.smoothing.Smoother;
import io.gaintrack.internal.smoothing.WalkLikelihood;
import io.gaintrack.internal.spec.Catalog;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Smooths the rows that a series has kept, under its algorithm's model, and holds the result. */
public final class WeightPaths {
  public final List<String> names;
  public final long[] rows;

  /** By weight, and then by row. */
  public final double[][] weights;

  public final double[][] standardErrors;
  public final double noise;
  public final double[] drifts;

  /** A place with an empty name has had no input, and is left out. */
  WeightPaths(KeptRows kept, Estimator estimator, List<String> allNames) {
    int n = allNames.size();
    int[] used = IntStream.range(0, n).filter(i -> !allNames.get(i).isEmpty()).toArray();
    names = Arrays.stream(used).mapToObj(allNames::get).toList();
    rows = kept.numbers.stream().mapToLong(Long::longValue).toArray();
    weights = new double[used.length][rows.length];
    standardErrors = new double[used.length][rows.length];
    RandomWalk told =
        Catalog.get(estimator.algorithm().name())
            .walk(n, estimator.algorithm().parameters())
            .orElse(null);
    // Under a wide prior any centre will do, and a near one keeps the most digits.
    double[] centre = told == null ? estimator.weights() : kept.start;
    List<double[]> offsets = kept.rows.stream().map(row -> offset(row, centre, used)).toList();
    RandomWalk walk;
    if (told != null) {
      walk = told.of(used);
      noise = walk.noise();
      new Smoother(offsets, walk).smooth(sink(centre, used, 1));
    } else {
      var likeliest = new WalkLikelihood(offsets);
      walk = likeliest.relativeWalk();
      noise = likeliest.noise();
      new Smoother(offsets, walk)
          .smoothFreely(likeliest.prior(), sink(centre, used, Math.sqrt(noise)));
    }
    double scale = told == null ? noise : 1;
    drifts = IntStream.range(0, used.length).mapToDouble(i -> scale * walk.drift(i, i)).toArray();
  }

  /** The row's inputs that are used, and what the centre leaves of its target. */
  private static double[] offset(double[] row, double[] centre, int[] used) {
    double[] offset = new double[used.length + 1];
    for (int i = 0; i < used.length; i++) {
      offset[i] = row[used[i]];
    }
    offset[used.length] = row[centre.length] - Vectors.dot(centre, row);
    return offset;
  }

  private Smoother.Sink sink(double[] centre, int[] used, double deviation) {
    return (row, offsets, errors) -> {
      for (int i = 0; i < used.length; i++) {
        if (!Double.isFinite(offsets[i] + errors[i])) {
          throw new ArithmeticException(
              "smoothing overflowed at row "
                  + rows[row]
                  + "; scale the target and the inputs to about 1");
        }
        weights[i][row] = centre[used[i]] + offsets[i];
        standardErrors[i][row] = deviation * errors[i];
      }
    };
  }
}

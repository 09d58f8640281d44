package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.lowrank.RowMatrix;
import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;

/** An orthonormal set of series over the window's stretch, which grows by Gram–Schmidt. */
final class OrthonormalSeries {
  /** A series that keeps under this share of its squares is spanned by the others. */
  private static final double ROUNDING = 1e-20;

  /** What the last {@link #add} added of each earlier series. */
  final double[] multiples;

  private final RowMatrix set;
  private final RowMatrix operand;
  private final double[] overlaps;

  OrthonormalSeries(DenseState state, int most, int span) {
    set = state.matrix(most, span);
    operand = new RowMatrix(state.space, 1, span);
    multiples = new double[RowMatrix.whole(most)];
    overlaps = new double[multiples.length];
  }

  /**
   * Makes {@code series} orthonormal to the first {@code count}, and puts it after them.
   *
   * @return the factor that normalised it; 0 if they span it
   */
  double add(int count, double[] series, int length) {
    double before = Vectors.dot(series, series);
    operand.write(0, series, length);
    Arrays.fill(multiples, 0);
    for (int pass = 0; pass < 2; pass++) {
      set.times(0, count, operand.row(0), 0, length, overlaps);
      for (int i = 0; i < overlaps.length; i++) {
        overlaps[i] = i < count ? -overlaps[i] : 0;
        multiples[i] += overlaps[i];
      }
      set.combine(0, count, overlaps, operand.row(0), 0, length);
    }
    operand.read(0, series, length);
    double after = Vectors.dot(series, series);
    double factor = after > ROUNDING * before ? 1 / Math.sqrt(after) : 0;
    for (int i = 0; i < length; i++) {
      series[i] *= factor;
    }
    set.write(count, series, length);
    return factor;
  }
}

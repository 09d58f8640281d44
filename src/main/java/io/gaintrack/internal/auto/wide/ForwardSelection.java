package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.lowrank.RowMatrix;
import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;

/**
 * Picks columns one at a time, each the one that explains most of what the earlier picks leave of
 * the targets: orthogonal least squares. A pick costs one product Zᵀq with the window.
 */
final class ForwardSelection {
  static final int MOST = 32;

  /** A later column must be better by this factor, so that rounding never breaks a tie. */
  private static final double TIE = 1 + 1e-6;

  /** q: the part of the last pick that is new, of length 1. */
  final double[] newest;

  private final WindowMoments moments;
  private final OrthonormalSeries picked;
  private final double[] picks;
  private final State.Cell count;

  /** q·y. */
  private final State.Cell explained;

  // For each column, its product with the residual, and its squares outside the picks
  private final double[] fit;
  private final double[] left;

  ForwardSelection(DenseState state, WindowMoments moments) {
    this.moments = moments;
    newest = state.array(moments.span);
    picked = new OrthonormalSeries(state, MOST, moments.span);
    picks = state.array(MOST);
    count = state.cell();
    explained = state.cell();
    fit = state.array(moments.columns);
    left = state.array(moments.columns);
  }

  int count() {
    return (int) count.value;
  }

  int pick(int index) {
    return (int) picks[index];
  }

  /** Starts a round, given Zᵀy in this row of {@code products}. */
  void begin(RowMatrix products, int row) {
    count.value = 0;
    products.read(row, fit, fit.length);
    System.arraycopy(moments.squares, 0, left, 0, left.length);
  }

  /** Takes in Zᵀq. */
  void absorb(RowMatrix products, int row) {
    for (int j = 0; j < fit.length; j++) {
      double along = products.get(row, j);
      fit[j] -= explained.value * along;
      left[j] -= along * along;
    }
  }

  /** Rules a column out for this round. */
  void exclude(int column) {
    left[column] = 0;
  }

  /** Picks a column and returns it, or −1 if none explains anything. */
  int pickNext(double[] targets) {
    int best = -1;
    double bar = 0;
    for (int j = 0; j < fit.length; j++) {
      if (fit[j] * fit[j] > bar * left[j] && left[j] > moments.floor(j)) {
        best = j;
        bar = TIE * fit[j] * fit[j] / left[j];
      }
    }
    if (best < 0 || count() == MOST) {
      Arrays.fill(newest, 0);
      return -1;
    }
    moments.readCentred(best, newest);
    picked.add(count(), newest, moments.length());
    explained.value = Vectors.dot(newest, targets);
    picks[(int) count.value++] = best;
    exclude(best);
    return best;
  }

  boolean isSound() {
    return DenseState.isCount(count.value, MOST)
        && Arrays.stream(picks).allMatch(pick -> DenseState.isCount(pick, fit.length - 1));
  }
}

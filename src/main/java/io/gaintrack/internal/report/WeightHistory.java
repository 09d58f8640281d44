package io.gaintrack.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;

/**
 * Evenly spaced snapshots of all the weights, since which of them matter is known only at the end.
 * When there are too many, every other one is dropped and the spacing doubles.
 */
final class WeightHistory {
  /** 64 MB of snapshots, unless the weights are so many that this would leave fewer than 8. */
  private static final int VALUE_BUDGET = 8 << 20;

  static final class Snapshot {
    final long row;
    final double[] weights;

    Snapshot(long row, double[] weights) {
      this.row = row;
      this.weights = weights;
    }
  }

  private final Supplier<double[]> source;
  private final int capacity;
  private final List<Snapshot> snapshots = new ArrayList<>();
  private long spacing = 1;
  private long rows;
  private long lastRow;

  WeightHistory(int weightCount, Supplier<double[]> source) {
    this.source = source;
    capacity = 2 * Math.clamp(VALUE_BUDGET / 2 / Math.max(weightCount, 1), 4, 150);
  }

  void afterRow(long row) {
    lastRow = row;
    // The spacing is a power of two, and the capacity even, so this row is on the doubled grid too.
    if ((rows++ & (spacing - 1)) == 0) {
      if (snapshots.size() == capacity) {
        for (int i = capacity - 1; i > 0; i -= 2) {
          snapshots.remove(i);
        }
        spacing *= 2;
      }
      snapshots.add(new Snapshot(row, source.get()));
    }
  }

  /** The snapshots so far, ending with the weights as they are now. */
  List<Snapshot> upToNow() {
    List<Snapshot> all = new ArrayList<>(snapshots);
    all.removeIf(snapshot -> snapshot.row == lastRow);
    all.add(new Snapshot(lastRow, source.get()));
    return all;
  }

  /** The positions of the {@code count} weights of largest mean magnitude, largest first. */
  static List<Integer> largest(List<Snapshot> snapshots, int count) {
    double[] size = new double[snapshots.getLast().weights.length];
    for (Snapshot snapshot : snapshots) {
      for (int i = 0; i < size.length; i++) {
        size[i] += Math.abs(snapshot.weights[i]);
      }
    }
    Comparator<Integer> bySize =
        Comparator.<Integer>comparingDouble(i -> size[i]).thenComparing(Comparator.reverseOrder());
    PriorityQueue<Integer> kept = new PriorityQueue<>(bySize);
    for (int i = 0; i < size.length; i++) {
      kept.add(i);
      if (kept.size() > count) {
        kept.remove();
      }
    }
    return kept.stream().sorted(bySize.reversed()).toList();
  }
}

package io.gaintrack.internal.auto.narrow;

import static io.gaintrack.internal.auto.narrow.Lanes.entry;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** One matrix in each lane. */
final class StackedCovariances implements Covariances {
  /** The lower triangles, so that the entries of the last rows lie together. */
  final MemorySegment entries;

  private final Lanes lanes;
  private final int count;
  private final int size;
  private final double[] growth;
  private final double[] ones;

  StackedCovariances(State state, Lanes lanes, int size, List<Recipe> recipes) {
    this.lanes = lanes;
    this.size = size;
    count = lanes.count();
    entries = state.block(entry(size, 0) * count);
    growth = recipes.stream().mapToDouble(recipe -> 1 / (1 - recipe.forgetting())).toArray();
    ones = recipes.stream().mapToDouble(recipe -> 1).toArray();
  }

  @Override
  public double get(int i, int j, int lane) {
    return RealF64.get(entries, entry(i, j) * count + lane);
  }

  @Override
  public void set(int i, int j, int lane, double value) {
    RealF64.set(entries, entry(i, j) * count + lane, value);
  }

  @Override
  public void multiply(double[] z, MemorySegment g) {
    lanes.multiply(entries, z, g);
  }

  @Override
  public void downdate(MemorySegment g, double[] a) {
    lanes.downdate(entries, size, g, a, ones);
  }

  @Override
  public void downdateAndForget(MemorySegment g, double[] a) {
    lanes.downdate(entries, size, g, a, growth);
  }

  @Override
  public void addDiagonal(MemorySegment q, double[] scale) {
    lanes.addDiagonal(entries, q, scale);
  }
}

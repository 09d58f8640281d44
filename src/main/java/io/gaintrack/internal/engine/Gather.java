package io.gaintrack.internal.engine;

import static io.gaintrack.internal.runtime.Segments.offHeap;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/**
 * Packs the state of a sparse row's weights into short planes. Each weight keeps its part, its SIMD
 * lane and its order within the lane, so every sum adds the same terms in the same order as the
 * dense step.
 */
final class Gather {
  private final Workspace space;
  private final Planes all;
  private final int[] laneDepths;
  private Planes packed;
  private MemorySegment row;
  private int[] slots = new int[0];

  Gather(Workspace space, Planes all) {
    this.space = space;
    this.all = all;
    laneDepths = new int[space.lanes()];
    packed = new Planes(space.resized(1), all.count(), all.parts());
    row = space.resized(1).vector();
  }

  Planes collect(int[] indices, double[] values) {
    fetch(indices);
    assignSlots(indices);
    long bytes = (long) packed.length() * space.elementBytes();
    if (bytes > row.byteSize()) {
      Workspace larger = space.resized(Math.min(space.n(), 2 * packed.length()));
      packed = new Planes(larger, all.count(), all.parts());
      row = larger.vector();
      assignSlots(indices);
    }
    // Unused slots are all zeros, like the padding of a dense vector.
    row.asSlice(0, bytes).fill((byte) 0);
    for (int k = 0; k < indices.length; k++) {
      space.set(row, slots[k], values[k]);
    }
    for (int plane = 0; plane < all.count(); plane++) {
      packed.get(plane).asSlice(0, bytes).fill((byte) 0);
      move(all.get(plane), indices, packed.get(plane), slots, indices.length);
    }
    return packed;
  }

  MemorySegment row() {
    return row;
  }

  void putBack(int[] indices) {
    for (int plane = 0; plane < all.count(); plane++) {
      move(packed.get(plane), slots, all.get(plane), indices, indices.length);
    }
  }

  /** Brings the state into the cache. A loop with more to do would wait for fewer lines at once. */
  private void fetch(int[] indices) {
    long width = space.elementBytes();
    int sum = 0;
    for (int plane = 0; plane < all.count(); plane++) {
      MemorySegment state = offHeap(all.get(plane));
      for (int index : indices) {
        sum += state.get(ValueLayout.JAVA_BYTE, index * width);
      }
    }
    // Without a use of the sum, C2 would drop the loads.
    laneDepths[0] = sum;
  }

  private void assignSlots(int[] indices) {
    if (slots.length < indices.length) {
      slots = new int[Math.min(space.n(), 2 * indices.length)];
    }
    int lanes = laneDepths.length;
    for (int part = 0, k = 0; part < all.parts(); part++) {
      Arrays.fill(laneDepths, 0);
      int start = packed.start(part);
      int depth = 0;
      for (int end = all.start(part + 1); k < indices.length && indices[k] < end; k++) {
        int lane = indices[k] & (lanes - 1);
        slots[k] = start + laneDepths[lane]++ * lanes + lane;
        depth = Math.max(depth, laneDepths[lane]);
      }
      packed.setEnd(part, start + depth * lanes);
    }
  }

  private void move(MemorySegment from, int[] sources, MemorySegment to, int[] targets, int count) {
    for (int k = 0; k < count; k++) {
      space.set(to, targets[k], space.get(from, sources[k]));
    }
  }
}

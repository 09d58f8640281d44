package io.gaintrack.internal.signal;

import io.gaintrack.internal.runtime.Kernels;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** {@link ScalarFft} on vectors, to the same bits. */
final class SimdFft implements Fft {
  /** The stages of the transform, apart where a butterfly's two ends share a vector. */
  interface Stages {
    void splitVectors(MemorySegment memory, long at);

    void splitLanes(MemorySegment memory, long at);

    void joinLanes(MemorySegment memory, long at);

    void joinVectors(MemorySegment memory, long at);
  }

  private final Stages stages;

  SimdFft(Roots roots, Arena arena) {
    stages = Kernels.apart(Stages.class, new SimdButterflies(roots, arena));
  }

  @Override
  public void forward(MemorySegment memory, long at) {
    stages.splitVectors(memory, at);
    stages.splitLanes(memory, at);
  }

  @Override
  public void inverse(MemorySegment memory, long at) {
    stages.joinLanes(memory, at);
    stages.joinVectors(memory, at);
  }
}

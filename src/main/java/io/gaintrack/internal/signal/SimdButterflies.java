package io.gaintrack.internal.signal;

import static io.gaintrack.internal.runtime.LanesF32.COUNT;
import static io.gaintrack.internal.runtime.LanesF32.ORDER;
import static io.gaintrack.internal.runtime.LanesF32.SPECIES;
import static io.gaintrack.internal.runtime.LanesF32.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.FloatVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF32;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;

/** The kernels of {@link SimdFft}. */
final class SimdButterflies implements SimdFft.Stages {
  private static final int LANE_STAGES = Integer.numberOfTrailingZeros(COUNT);

  /** For each stage, the exchange of the two lanes of every butterfly. */
  private static final Object[] SWAPS =
      IntStream.range(0, LANE_STAGES).mapToObj(stage -> swap(1 << stage)).toArray();

  /** A cast tells C2 a shuffle's exact class; the build does that only for vectors. */
  @SuppressWarnings("unchecked")
  private static final Class<VectorShuffle<Float>> EXACT_SWAP =
      (Class<VectorShuffle<Float>>) SWAPS[0].getClass();

  /** The bytes of one vector's factors in one stage: ζ's two parts, and a sign. */
  private static final long FACTORS = 3 * STRIDE;

  private final float[] cos;
  private final float[] sin;
  private final int bins;

  /** By stage, then by vector. A butterfly's lower lane has (1, 0, 1), its upper lane (ζ, −1). */
  private final MemorySegment laneFactors;

  SimdButterflies(Roots roots, Arena arena) {
    cos = roots.cos;
    sin = roots.sin;
    bins = roots.bins;
    laneFactors = arena.allocate(FACTORS * LANE_STAGES * (bins / COUNT), STRIDE);
    for (int stage = 0; stage < LANE_STAGES; stage++) {
      for (int bin = 0; bin < bins; bin++) {
        boolean upper = ((bin >> stage) & 1) == 1;
        int node = (bins + bin) >> (stage + 1);
        long at = 3 * ((long) stage * bins + (bin & -COUNT)) + bin % COUNT;
        RealF32.set(laneFactors, at, upper ? cos[node] : 1);
        RealF32.set(laneFactors, at + COUNT, upper ? sin[node] : 0);
        RealF32.set(laneFactors, at + 2L * COUNT, upper ? -1 : 1);
      }
    }
  }

  private static VectorShuffle<Float> swap(int distance) {
    return VectorShuffle.fromOp(SPECIES, lane -> lane ^ distance);
  }

  @Override
  public void splitVectors(MemorySegment memory, long at) {
    MemorySegment m = offHeap(memory);
    long plane = (long) bins * Float.BYTES;
    for (int half = bins / 2; half >= COUNT; half /= 2) {
      int shift = Integer.numberOfTrailingZeros(half);
      for (int pair = 0; pair < bins / 2; pair += COUNT) {
        long a = at + (long) (pair + (pair & -half)) * Float.BYTES;
        long b = a + (long) half * Float.BYTES;
        int node = (bins / 2 + pair) >> shift;
        FloatVector aRe = fromMemorySegment(SPECIES, m, a, ORDER);
        FloatVector aIm = fromMemorySegment(SPECIES, m, a + plane, ORDER);
        FloatVector bRe = fromMemorySegment(SPECIES, m, b, ORDER);
        FloatVector bIm = fromMemorySegment(SPECIES, m, b + plane, ORDER);
        FloatVector re = bRe.mul(cos[node]).sub(bIm.mul(sin[node]));
        FloatVector im = bRe.mul(sin[node]).add(bIm.mul(cos[node]));
        aRe.add(re).intoMemorySegment(m, a, ORDER);
        aIm.add(im).intoMemorySegment(m, a + plane, ORDER);
        aRe.sub(re).intoMemorySegment(m, b, ORDER);
        aIm.sub(im).intoMemorySegment(m, b + plane, ORDER);
      }
    }
  }

  @Override
  public void joinVectors(MemorySegment memory, long at) {
    MemorySegment m = offHeap(memory);
    long plane = (long) bins * Float.BYTES;
    for (int half = COUNT; half < bins; half *= 2) {
      int shift = Integer.numberOfTrailingZeros(half);
      for (int pair = 0; pair < bins / 2; pair += COUNT) {
        long a = at + (long) (pair + (pair & -half)) * Float.BYTES;
        long b = a + (long) half * Float.BYTES;
        int node = (bins / 2 + pair) >> shift;
        FloatVector aRe = fromMemorySegment(SPECIES, m, a, ORDER);
        FloatVector aIm = fromMemorySegment(SPECIES, m, a + plane, ORDER);
        FloatVector bRe = fromMemorySegment(SPECIES, m, b, ORDER);
        FloatVector bIm = fromMemorySegment(SPECIES, m, b + plane, ORDER);
        FloatVector re = aRe.sub(bRe);
        FloatVector im = aIm.sub(bIm);
        aRe.add(bRe).intoMemorySegment(m, a, ORDER);
        aIm.add(bIm).intoMemorySegment(m, a + plane, ORDER);
        re.mul(cos[node]).add(im.mul(sin[node])).intoMemorySegment(m, b, ORDER);
        im.mul(cos[node]).sub(re.mul(sin[node])).intoMemorySegment(m, b + plane, ORDER);
      }
    }
  }

  @Override
  public void splitLanes(MemorySegment memory, long at) {
    MemorySegment m = offHeap(memory);
    MemorySegment factors = offHeap(laneFactors);
    long plane = (long) bins * Float.BYTES;
    for (int stage = LANE_STAGES - 1; stage >= 0; stage--) {
      VectorShuffle<Float> swap = EXACT_SWAP.cast(SWAPS[stage]);
      long f = 3L * stage * plane;
      for (long i = at; i < at + plane; i += STRIDE, f += FACTORS) {
        FloatVector xRe = fromMemorySegment(SPECIES, m, i, ORDER);
        FloatVector xIm = fromMemorySegment(SPECIES, m, i + plane, ORDER);
        FloatVector c = fromMemorySegment(SPECIES, factors, f, ORDER);
        FloatVector s = fromMemorySegment(SPECIES, factors, f + STRIDE, ORDER);
        FloatVector sign = fromMemorySegment(SPECIES, factors, f + 2 * STRIDE, ORDER);
        FloatVector re = xRe.mul(c).sub(xIm.mul(s));
        FloatVector im = xRe.mul(s).add(xIm.mul(c));
        re.mul(sign).add(re.rearrange(swap)).intoMemorySegment(m, i, ORDER);
        im.mul(sign).add(im.rearrange(swap)).intoMemorySegment(m, i + plane, ORDER);
      }
    }
  }

  @Override
  public void joinLanes(MemorySegment memory, long at) {
    MemorySegment m = offHeap(memory);
    MemorySegment factors = offHeap(laneFactors);
    long plane = (long) bins * Float.BYTES;
    for (int stage = 0; stage < LANE_STAGES; stage++) {
      VectorShuffle<Float> swap = EXACT_SWAP.cast(SWAPS[stage]);
      long f = 3L * stage * plane;
      for (long i = at; i < at + plane; i += STRIDE, f += FACTORS) {
        FloatVector xRe = fromMemorySegment(SPECIES, m, i, ORDER);
        FloatVector xIm = fromMemorySegment(SPECIES, m, i + plane, ORDER);
        FloatVector c = fromMemorySegment(SPECIES, factors, f, ORDER);
        FloatVector s = fromMemorySegment(SPECIES, factors, f + STRIDE, ORDER);
        FloatVector sign = fromMemorySegment(SPECIES, factors, f + 2 * STRIDE, ORDER);
        FloatVector re = xRe.mul(sign).add(xRe.rearrange(swap));
        FloatVector im = xIm.mul(sign).add(xIm.rearrange(swap));
        re.mul(c).add(im.mul(s)).intoMemorySegment(m, i, ORDER);
        im.mul(c).sub(re.mul(s)).intoMemorySegment(m, i + plane, ORDER);
      }
    }
  }
}

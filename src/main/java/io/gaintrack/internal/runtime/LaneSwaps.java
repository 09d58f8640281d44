package io.gaintrack.internal.runtime;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * For each bit h of a float64 lane's number: the lanes that have it, and the swap of c and c ^ h.
 */
public final class LaneSwaps {
  public static final VectorMask<Double> BIT_1 = lanesWith(1);
  public static final VectorMask<Double> BIT_2 = lanesWith(2);
  public static final VectorMask<Double> BIT_4 = lanesWith(4);
  public static final VectorShuffle<Double> SWAP_1 = swap(1);
  public static final VectorShuffle<Double> SWAP_2 = swap(2);
  public static final VectorShuffle<Double> SWAP_4 = swap(4);

  private LaneSwaps() {}

  private static VectorMask<Double> lanesWith(int bit) {
    double[] marks = IntStream.range(0, COUNT).mapToDouble(lane -> lane & bit).toArray();
    return DoubleVector.fromArray(SPECIES, marks, 0).eq(bit);
  }

  private static VectorShuffle<Double> swap(int bit) {
    return VectorShuffle.fromOp(SPECIES, lane -> (lane ^ bit) % COUNT);
  }
}

package io.gaintrack.internal.runtime;

import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shape of the kernels. No helper here takes or returns a vector: if C2 chose not to
 * inline one, it would box every vector that passes through.
 */
public final class LanesF64 {
  public static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  public static final int COUNT = SPECIES.length();

  /** Bytes from one vector to the next. */
  public static final long STRIDE = SPECIES.vectorByteSize();

  public static final ByteOrder ORDER = ByteOrder.nativeOrder();

  static {
    // Every kernel loads this class first.
    Segments.warmUp();
  }

  private LanesF64() {}

  /** Adds up a spilled vector. {@code reduceLanes} would change its order once it is compiled. */
  public static @Wide double sum(double[] lanes, int from) {
    @Wide double even = lanes[from];
    @Wide double odd = lanes[from + 1];
    for (int lane = 2; lane < COUNT; lane += 2) {
      even += lanes[from + lane];
      odd += lanes[from + lane + 1];
    }
    return even + odd;
  }
}

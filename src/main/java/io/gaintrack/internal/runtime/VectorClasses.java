package io.gaintrack.internal.runtime;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;

/**
 * The exact class of each kind of vector, for the checks that the build's {@code PinVectorClasses}
 * writes into kernels. Each has a holder, so that a kernel loads only the kinds that it uses.
 */
public final class VectorClasses {
  private VectorClasses() {}

  /** What a failed check throws. */
  public static RuntimeException wrongWidth() {
    return new IllegalStateException("a kernel made a vector that is not of the preferred width");
  }

  public interface OfDoubleVector {
    Class<?> EXACT = DoubleVector.SPECIES_PREFERRED.vectorType();
  }

  public interface OfFloatVector {
    Class<?> EXACT = FloatVector.SPECIES_PREFERRED.vectorType();
  }

  public interface OfLongVector {
    Class<?> EXACT = LongVector.SPECIES_PREFERRED.vectorType();
  }

  public interface OfIntVector {
    Class<?> EXACT = IntVector.SPECIES_PREFERRED.vectorType();
  }
}

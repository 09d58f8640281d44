package io.gaintrack.internal.spec;

import static io.gaintrack.internal.runtime.RealF64.get;

import io.gaintrack.internal.diagonal.ScalarDiagonalF64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A toy algorithm that the product has never heard of: θ += stride·sign(δ)·x. */
public final class SignError extends Definition implements AutoCloseable {
  private static final Parameter STRIDE =
      Parameter.positive("stride", "S", "length of a step", 0.5).comparedAt(0.125, 0.25);

  /** It is in the catalog until it is closed. */
  public SignError() {
    super("sign-error", Set.of(), STRIDE);
    Catalog.ALL.add(this);
  }

  @Override
  public void close() {
    Catalog.ALL.remove(this);
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double stride = STRIDE.in(values);
    return new ScalarDiagonalF64(space, 1, 0, stride) {
      @Override
      public boolean learn(MemorySegment x, long at, double y, double error) {
        for (int i = 0; i < planes.length(); i++) {
          addToTheta(i, stride * Math.signum(error) * get(x, at, i));
        }
        return true;
      }
    };
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return n;
  }
}

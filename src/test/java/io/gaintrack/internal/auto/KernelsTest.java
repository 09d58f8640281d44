package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.testing.DriftingStream;
import java.lang.management.ManagementFactory;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("kernel")
class KernelsTest {
  /** Less than one boxed vector. */
  private static final int BYTES_PER_STEP = 24;

  @ParameterizedTest
  @CsvSource({
    "autostep, 83, DOUBLE",
    "autostep, 83, FLOAT",
    "auto-k1, 83, DOUBLE",
    "auto-k1, 83, FLOAT",
    "auto-kalman, 20, DOUBLE",
    "auto, 6, DOUBLE",
    "auto, 515, DOUBLE"
  })
  void onceCompiledTheyBoxNoVectorAndKeepTheirBits(String name, int n, Precision precision) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    var data = DriftingStream.of(n, 300, 0.3, 1);
    try (var filter = Estimator.create(Algorithm.of(name, Map.of()), n, Backend.SIMD, precision)) {
      double[] errors = new double[data.steps()];
      double[] cold = null;
      long perStep = Long.MAX_VALUE;
      for (int round = 0; round < 5000 && perStep >= BYTES_PER_STEP; round++) {
        filter.reset();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int t = 0; t < errors.length; t++) {
          errors[t] = filter.update(data.x()[t], data.y()[t]);
        }
        perStep = (threads.getCurrentThreadAllocatedBytes() - before) / errors.length;
        cold = cold == null ? errors.clone() : cold;
        assertThat(errors).isEqualTo(cold);
      }
      assertThat(perStep).isLessThan(BYTES_PER_STEP);
    }
  }
}

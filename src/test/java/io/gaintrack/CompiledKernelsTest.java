package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.random.RowSource;
import io.gaintrack.internal.runtime.VectorSupport;
import io.gaintrack.nonlinear.EkfTrainer;
import io.gaintrack.nonlinear.Perceptron;
import io.gaintrack.testing.Compiled;
import io.gaintrack.testing.DriftingStream;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The SIMD kernels really run. Those of banks and of auto have such tests beside them. */
@Tag("kernel")
class CompiledKernelsTest {
  @Test
  void theVectorsAreAsWideAsTheBuildAskedFor() {
    assertThat(Backend.best()).isEqualTo(Backend.SIMD);
    assertThat(VectorSupport.bits()).isBetween(128, Integer.getInteger("test.maxVectorBits", 2048));
  }

  @ParameterizedTest
  @CsvSource({
    "lms, DOUBLE, 83",
    "lms, FLOAT, 83",
    "nlms, DOUBLE, 83",
    "nlms, FLOAT, 83",
    "k1, DOUBLE, 83",
    "k1, FLOAT, 83",
    "k1, DOUBLE, 16400",
    "k2, DOUBLE, 83",
    "k2, FLOAT, 83",
    "idbd, DOUBLE, 83",
    "idbd, FLOAT, 83",
    "ls, DOUBLE, 83",
    "kalman, DOUBLE, 83",
    "rls, DOUBLE, 83"
  })
  void oneFilter(String name, Precision precision, int n) {
    assumeFalse(
        precision == Precision.DOUBLE
            && VectorSupport.boxesDoubleMasks()
            && List.of("k1", "k2", "idbd").contains(name),
        "on x86, C2 boxes masks of two lanes");
    var data = DriftingStream.of(n, n < 100 ? 300 : 20, 0.3, 1);
    double[] errors = new double[data.steps()];
    try (var filter = Estimator.create(Algorithm.of(name, Map.of()), n, Backend.SIMD, precision)) {
      double[] zeros = new double[n];
      filter.reset(zeros);
      long ofReset = Compiled.bytesAllocatedBy(() -> filter.reset(zeros));
      Compiled.assertStopsAllocating(
          ofReset,
          () -> {
            filter.reset(zeros);
            for (int t = 0; t < errors.length; t++) {
              errors[t] = filter.update(data.x()[t], data.y()[t]);
            }
          },
          errors::clone);
    }
  }

  @Test
  void theRandomNumbers() {
    try (var arena = Arena.ofShared()) {
      var source = new RowSource(new Drift(300, 5, 1, 1, 0), true, arena);
      double[] x = new double[300];
      Compiled.assertStopsAllocating(
          0,
          () -> {
            source.start(3);
            for (int t = 0; t < 100; t++) {
              source.next(x);
            }
          },
          x::clone);
    }
  }

  /** A trainer's step makes a few small arrays on any back end; boxing would add kilobytes. */
  @ParameterizedTest
  @CsvSource({"GLOBAL, SEQUENTIAL", "GLOBAL, SQUARE_ROOT", "GLOBAL, BATCH", "NODE, BATCH"})
  void theEkf(EkfTrainer.Coupling coupling, EkfTrainer.Form form) {
    var network = Perceptron.of(9, 6, 2);
    var settings = EkfTrainer.builder(network).coupling(coupling).form(form);
    var data = DriftingStream.of(9, 100, 0.1, 1);
    double[][] weights = new double[1][];
    Runnable train =
        () -> {
          try (EkfTrainer trainer = settings.build(network.initialWeights(1))) {
            for (double[] x : data.x()) {
              trainer.update(x, new double[] {x[0] * x[1], x[2]});
            }
            weights[0] = trainer.weights();
          }
        };
    settings.backend(Backend.SCALAR);
    train.run();
    long onScalar = Compiled.bytesAllocatedBy(train);
    settings.backend(Backend.SIMD);
    Compiled.assertStopsAllocating(onScalar + 200L * data.steps(), train, () -> weights[0]);
  }
}

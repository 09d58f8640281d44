package io.gaintrack.internal.auto;

import static java.lang.foreign.MemorySegment.ofArray;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.internal.auto.narrow.AutoEngine;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** auto beyond the size of the suites that cover every algorithm. */
@Tag("kernel")
class WideEngineTest {
  private static final int N = AutoEngine.MAX_BANK_WEIGHTS + 3;
  private static final int ROWS = 150;

  private final Series series = WideFamily.WORDS.generate(4, ROWS, N - 1);

  private static Estimator create(Backend backend) {
    return Estimator.create(Algorithm.auto(), N, backend, Precision.DOUBLE);
  }

  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "SIMD"})
  void sparseRowsGiveTheBitsOfDenseOnes(Backend backend) {
    try (var dense = create(backend);
        var sparse = create(backend)) {
      Series.Learner bySparseRows =
          (x, y) -> {
            int[] indices = IntStream.range(0, N).filter(i -> x[i] != 0).toArray();
            return sparse.update(indices, Arrays.stream(x).filter(v -> v != 0).toArray(), y);
          };
      assertThat(series.errors(bySparseRows, 0, ROWS))
          .isEqualTo(series.errors(dense::update, 0, ROWS));
      assertThat(sparse.weights()).isEqualTo(dense.weights());
    }
  }

  @Test
  void simdAgreesWithScalar() {
    try (var scalar = create(Backend.SCALAR)) {
      assertThat(series.errors(Algorithm.auto()))
          .containsExactly(series.errors(scalar::update, 0, ROWS), within(1e-9));
    }
  }

  @Test
  void theWeightsMakeThePredictionFromTheStartOn() {
    try (var filter = create(Backend.SIMD)) {
      double[] start = new Signals(1, N).white();
      filter.reset(start);
      assertThat(filter.weights()).isEqualTo(start);
      for (int t = 0; t < ROWS; t++) {
        double[] x = series.rows()[t];
        double expected = series.targets()[t] - Baselines.dot(filter.weights(), x);
        assertThat(filter.update(x, series.targets()[t])).isCloseTo(expected, within(1e-9));
      }
    }
  }

  @Test
  void aRefusedBlockAndACheckpointLeaveNoTrace() throws IOException {
    double[] block = Arrays.stream(series.rows()).flatMapToDouble(Arrays::stream).toArray();
    block[block.length - 5] = Double.NaN;
    var bytes = new ByteArrayOutputStream();
    try (var filter = create(Backend.SIMD)) {
      series.errors(filter::update, 0, 60);
      assertThatIllegalArgumentException()
          .isThrownBy(
              () ->
                  filter.updateAll(
                      ofArray(block), ofArray(series.targets()), ofArray(new double[ROWS])));
      filter.writeTo(bytes);
    }
    try (var resumed = Estimator.readFrom(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertThat(series.errors(resumed::update, 60, ROWS))
          .isEqualTo(Arrays.copyOfRange(series.errors(Algorithm.auto()), 60, ROWS));
    }
  }

  @Test
  void recoversFromAnAbsurdInputAndTarget() {
    double[] clean = series.errors(Algorithm.auto());
    series.rows()[30][0] = 1e30;
    series.targets()[60] = 1e30;
    double[] errors = series.errors(Algorithm.auto());
    assertThat(Arrays.stream(errors, 80, ROWS).map(Math::abs).sum())
        .isLessThan(1.5 * Arrays.stream(clean, 80, ROWS).map(Math::abs).sum());
  }
}

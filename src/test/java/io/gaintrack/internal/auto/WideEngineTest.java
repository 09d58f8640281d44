package io.gaintrack.internal.auto;

import static java.lang.foreign.MemorySegment.ofArray;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.testing.Compiled;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** auto beyond the size of the suites that cover every algorithm. */
class WideEngineTest {
  private static final int ROWS = 150;

  static List<Named<Series>> streams() {
    Series prices = WideFamily.MARKET.generate(4, ROWS, 514);
    double[][] unanchored = Family.several(ROWS, t -> Arrays.copyOf(prices.rows()[t], 514));
    Series waking = WideFamily.WORDS.generate(5, ROWS, 1100);
    Series busy = WideFamily.SPECTRA.generate(5, ROWS, 1100);
    System.arraycopy(busy.rows(), 40, waking.rows(), 40, 20);
    Series dozing = WideFamily.CATEGORIES.generate(5, ROWS, 600);
    Arrays.fill(dozing.rows()[0], 1);
    return List.of(
        Named.of("on the bank", WideFamily.SPECTRA.generate(4, ROWS, 130)),
        Named.of("dense", prices),
        Named.of("with no constant", new Series("unanchored", unanchored, prices.targets())),
        Named.of("sparse", WideFamily.WORDS.generate(4, ROWS, 2000)),
        Named.of("sparse, then dense", waking),
        Named.of("dense, then sparse", dozing));
  }

  private static Estimator create(Series series, Backend backend) {
    return Estimator.create(Algorithm.auto(), series.width(), backend, Precision.DOUBLE);
  }

  private static Series.Learner bySparseRows(Estimator filter) {
    return (x, y) -> {
      int[] indices = IntStream.range(0, x.length).filter(i -> x[i] != 0).toArray();
      return filter.update(indices, Arrays.stream(x).filter(v -> v != 0).toArray(), y);
    };
  }

  private static byte[] saved(Estimator filter) throws IOException {
    var bytes = new ByteArrayOutputStream();
    filter.writeTo(bytes);
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @MethodSource("streams")
  void sparseRowsGiveTheBitsOfDenseOnes(Series series) {
    series.rows()[100][1] = 1e9;
    try (var dense = create(series, Backend.SIMD);
        var sparse = create(series, Backend.SIMD)) {
      assertThat(series.errors(bySparseRows(sparse), 0, ROWS))
          .isEqualTo(series.errors(dense::update, 0, ROWS));
      assertThat(sparse.weights()).isEqualTo(dense.weights());
    }
  }

  @Test
  void sparseRowsNeverAllocateTheDenseMembers() throws IOException {
    Series series = WideFamily.WORDS.generate(4, ROWS, 5000);
    try (var filter = create(series, Backend.SIMD)) {
      series.errors(bySparseRows(filter), 0, ROWS);
      // The base has 9 numbers a weight and the leaps 8. The dense members would add hundreds.
      assertThat(saved(filter).length).isLessThan((9 + 8 + 1) * Double.BYTES * series.width());
    }
  }

  @Tag("kernel")
  @Test
  void theKernelsStopAllocating() {
    Series series = WideFamily.SPECTRA.generate(1, 100, 2100);
    double[] errors = new double[series.length()];
    try (var filter = create(series, Backend.SIMD)) {
      // A reset allocates the initial weights.
      Compiled.assertStopsAllocating(
          10L * series.width(),
          () -> {
            filter.reset();
            for (int t = 0; t < errors.length; t++) {
              errors[t] = filter.update(series.rows()[t], series.targets()[t]);
            }
          },
          errors::clone);
    }
  }

  @Test
  void threadsChangeNoBit() {
    Series series = WideFamily.INDEPENDENT.generate(1, 60, 33_000);
    try (var threaded =
        Estimator.create(Algorithm.auto(), series.width(), Backend.SIMD, Precision.DOUBLE, 3)) {
      assertThat(series.errors(threaded::update, 0, 60)).isEqualTo(series.errors(Algorithm.auto()));
    }
  }

  @Tag("kernel")
  @Test
  void simdAgreesWithScalar() {
    Series series = WideFamily.MARKET.generate(4, ROWS, 1030);
    try (var scalar = create(series, Backend.SCALAR)) {
      assertThat(series.errors(Algorithm.auto()))
          .containsExactly(series.errors(scalar::update, 0, ROWS), within(1e-6));
    }
  }

  @ParameterizedTest
  @MethodSource("streams")
  void theWeightsMakeThePredictionFromTheStartOn(Series series) {
    try (var filter = create(series, Backend.SIMD)) {
      double[] start =
          Arrays.stream(new Signals(1, series.width()).white()).map(w -> w / 1e4).toArray();
      filter.reset(start);
      assertThat(filter.weights()).isEqualTo(start);
      for (int t = 0; t < ROWS; t++) {
        filter.update(series.rows()[t], series.targets()[t]);
        // A row that has been learned is no leap.
        double[] x = series.rows()[Math.max(0, t - 1)];
        assertThat(filter.predict(x))
            .as("row %d", t)
            .isCloseTo(Baselines.dot(filter.weights(), x), within(1e-7));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("streams")
  void aRefusedBlockAndACheckpointLeaveNoTrace(Series series) throws IOException {
    double[] block = Arrays.stream(series.rows()).flatMapToDouble(Arrays::stream).toArray();
    block[block.length - 5] = Double.NaN;
    double[] expected = series.errors(Algorithm.auto());
    byte[] state;
    try (var filter = create(series, Backend.SIMD)) {
      series.errors(filter::update, 0, 70);
      filter.reset();
      series.errors(filter::update, 0, 1);
      assertThatIllegalArgumentException()
          .isThrownBy(
              () ->
                  filter.updateAll(
                      ofArray(block), ofArray(series.targets()), ofArray(new double[ROWS])));
      state = saved(filter);
    }
    for (int from = 1, to = 2; to <= ROWS; from = to, to += 1 + to / 2) {
      try (var resumed = Estimator.readFrom(new ByteArrayInputStream(state))) {
        assertThat(series.errors(resumed::update, from, to))
            .isEqualTo(Arrays.copyOfRange(expected, from, to));
        state = saved(resumed);
      }
    }
  }

  @Test
  void aFullWindowResumesWithTheSameBitsAndTakesUnder3KilobytesAWeight() throws IOException {
    Series series = WideFamily.SPECTRA.generate(1, 800, 8200);
    try (var filter = create(series, Backend.SIMD)) {
      series.errors(filter::update, 0, 560);
      byte[] state = saved(filter);
      assertThat(state.length).isBetween(2000 * series.width(), 3000 * series.width());
      try (var resumed = Estimator.readFrom(new ByteArrayInputStream(state))) {
        assertThat(series.errors(resumed::update, 560, 800))
            .isEqualTo(series.errors(filter::update, 560, 800));
      }
    }
  }

  @Test
  void unitsDoNotMatter() {
    Series series = CorrelatedFamily.LOAD.generate(1, 700);
    var s = new Signals(1, series.width());
    double[] units = s.column(_ -> s.logUniform(1e-60, 1e60));
    double[][] rows =
        Family.several(series.length(), t -> s.column(i -> series.rows()[t][i] * units[i]));
    double[] targets = Arrays.stream(series.targets()).map(y -> y * 1e-20).toArray();
    assertThat(new Series("scaled", rows, targets).rmse(Algorithm.auto()) * 1e20)
        .isCloseTo(series.rmse(Algorithm.auto()), withinPercentage(0.01));
  }

  @ParameterizedTest
  @MethodSource("streams")
  void recoversFromAnAbsurdInputAndTarget(Series series) {
    double[] clean = series.errors(Algorithm.auto());
    series.rows()[30][0] = 1e30;
    series.targets()[70] = 1e30;
    double[] errors = series.errors(Algorithm.auto());
    assertThat(Arrays.stream(errors, 90, ROWS).map(Math::abs).sum())
        .isLessThan(1.5 * Arrays.stream(clean, 90, ROWS).map(Math::abs).sum());
  }
}

package io.gaintrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gaintrack.internal.runtime.Segments;
import io.gaintrack.testing.DriftingStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Blocks that {@code updateAll} reads where they lie: shared memory, and whole vectors. */
@Tag("kernel")
class InPlaceRowsTest {
  private static final int N = 32;
  private static final DriftingStream DATA = DriftingStream.of(N, 120, 0.3, 7);

  /** Some rows of {@link #DATA} in the estimator's own precision. */
  private static final class Block {
    final boolean floats;
    final int count;
    final MemorySegment rows;
    final MemorySegment targets;
    final MemorySegment errors;

    Block(Precision precision, int from, int to) {
      floats = precision == Precision.FLOAT;
      count = to - from;
      long bytes = (long) count * (floats ? Float.BYTES : Double.BYTES);
      rows = Arena.ofAuto().allocate(bytes * N, 64);
      targets = Arena.ofAuto().allocate(bytes, 64);
      errors = Arena.ofAuto().allocate(bytes, 64);
      assertThat(Segments.suitsKernels(rows)).isTrue();
      for (int t = 0; t < count; t++) {
        set(targets, t, DATA.y()[from + t]);
        for (int i = 0; i < N; i++) {
          set(rows, t * N + i, DATA.x()[from + t][i]);
        }
      }
    }

    void set(MemorySegment values, int index, double value) {
      if (floats) {
        values.setAtIndex(JAVA_FLOAT, index, (float) value);
      } else {
        values.setAtIndex(JAVA_DOUBLE, index, value);
      }
    }

    /** Returns the errors, having spoilt the rows, which the caller may reuse at once. */
    double[] teach(Estimator filter) {
      try {
        if (floats) {
          filter.updateAllFloats(rows, targets, errors);
          return IntStream.range(0, count)
              .mapToDouble(t -> errors.getAtIndex(JAVA_FLOAT, t))
              .toArray();
        }
        filter.updateAll(rows, targets, errors);
        return errors.toArray(JAVA_DOUBLE);
      } finally {
        rows.fill((byte) -1);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void theyGiveWhatTheScalarEngineGivesRowByRow(Setup setup) {
    double tolerance = setup.precision() == Precision.FLOAT ? 2e-3 : 1e-7;
    try (var filter = setup.create(N);
        var reference = Estimator.create(setup.algorithm(), N, Backend.SCALAR, Precision.DOUBLE)) {
      int from = 0;
      for (int to : new int[] {50, 53, 54, 120}) {
        double[] errors = new Block(setup.precision(), from, to).teach(filter);
        assertThat(Setup.relativeError(errors, Setup.feed(reference, DATA, from, to)))
            .isLessThan(tolerance);
        from = to;
      }
      assertThat(Setup.relativeError(filter.weights(), reference.weights())).isLessThan(tolerance);
    }
  }

  /** A short block is checked first, and a long one may be undone. */
  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void aBadRowInTheMiddleLeavesNoTrace(Setup setup) throws IOException {
    try (var filter = setup.create(N);
        var spared = setup.create(N)) {
      for (Estimator each : Arrays.asList(filter, spared)) {
        new Block(setup.precision(), 0, 40).teach(each);
      }
      for (int count : new int[] {3, 60}) {
        for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
          var block = new Block(setup.precision(), 40, 40 + count);
          block.set(block.rows, count / 2 * N + 17, bad);
          assertThatIllegalArgumentException()
              .isThrownBy(() -> block.teach(filter))
              .withMessageContaining("row " + count / 2 + ", column 17 is " + bad);
        }
      }
      assertThat(new Block(setup.precision(), 40, 120).teach(filter))
          .isEqualTo(new Block(setup.precision(), 40, 120).teach(spared));
      assertThat(Setup.state(filter)).isEqualTo(Setup.state(spared));
    }
  }

  @Test
  void aMappedFileGivesTheSameBits(@TempDir Path folder) throws IOException {
    var block = new Block(Precision.DOUBLE, 0, 120);
    try (var arena = Arena.ofShared();
        var file = FileChannel.open(folder.resolve("rows"), CREATE, READ, WRITE);
        var filter = Estimator.create(Algorithm.k1(0.001), N);
        var single = Estimator.create(Algorithm.k1(0.001), N)) {
      MemorySegment rows =
          file.map(FileChannel.MapMode.READ_WRITE, 0, block.rows.byteSize(), arena);
      filter.updateAll(rows.copyFrom(block.rows), block.targets, block.errors);
      assertThat(block.errors.toArray(JAVA_DOUBLE)).isEqualTo(Setup.feed(single, DATA));
    }
  }
}

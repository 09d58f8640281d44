package io.gaintrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.testing.DriftingStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** However the observations arrive, and whatever is read between them, the bits are the same. */
@Tag("kernel")
class SameBitsTest {
  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void blocksOfAnySizeEqualSingleUpdates(Setup setup) throws IOException {
    var random = new Random(1);
    for (int n : new int[] {5, 32}) {
      var data = DriftingStream.of(n, 150, 0.5, n);
      try (var single = setup.create(n);
          var blocked = setup.create(n);
          var arena = Arena.ofConfined()) {
        double[] expected = Setup.feed(single, data);
        for (int from = 0, to; from < data.steps(); from = to) {
          to = Math.min(data.steps(), from + random.nextInt(random.nextBoolean() ? 4 : 40));
          double[] flat =
              Arrays.stream(data.x(), from, to).flatMapToDouble(Arrays::stream).toArray();
          MemorySegment rows =
              random.nextBoolean()
                  ? MemorySegment.ofArray(flat)
                  : arena.allocateFrom(JAVA_DOUBLE, flat);
          double[] errors = new double[to - from];
          blocked.updateAll(
              rows,
              MemorySegment.ofArray(Arrays.copyOfRange(data.y(), from, to)),
              MemorySegment.ofArray(errors));
          // The caller may reuse the block at once.
          rows.fill((byte) -1);
          assertThat(errors).containsExactly(Arrays.copyOfRange(expected, from, to));
        }
        assertThat(Setup.state(blocked)).isEqualTo(Setup.state(single));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void floatRowsEqualTheSameValuesAsDoubles(Setup setup) throws IOException {
    var data = DriftingStream.of(16, 40, 0.5, 2);
    try (var single = setup.create(16);
        var blocked = setup.create(16);
        var arena = Arena.ofConfined()) {
      MemorySegment rows = arena.allocate(JAVA_FLOAT, 16 * 40);
      float[] targets = new float[40];
      float[] expected = new float[40];
      float[] errors = new float[40];
      for (int t = 0; t < 40; t++) {
        double[] x = Arrays.stream(data.x()[t]).map(v -> (float) v).toArray();
        for (int i = 0; i < 16; i++) {
          rows.setAtIndex(JAVA_FLOAT, 16L * t + i, (float) x[i]);
        }
        targets[t] = (float) data.y()[t];
        expected[t] = (float) single.update(x, targets[t]);
      }
      blocked.updateAllFloats(rows, MemorySegment.ofArray(targets), MemorySegment.ofArray(errors));
      assertThat(errors).containsExactly(expected);
      assertThat(Setup.state(blocked)).isEqualTo(Setup.state(single));
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void sparseRowsEqualDenseRows(Setup setup) {
    int n = 45;
    var random = new Random(3);
    var data = DriftingStream.of(n, 150, 0.2, 3);
    try (var dense = setup.create(n);
        var sparse = setup.create(n)) {
      for (int t = 0; t < data.steps(); t++) {
        double density = t % 10 / 9.0;
        double[] x =
            Arrays.stream(data.x()[t]).map(v -> random.nextDouble() < density ? v : 0).toArray();
        int[] indices = IntStream.range(0, n).filter(i -> x[i] != 0).toArray();
        double[] values = Arrays.stream(indices).mapToDouble(i -> x[i]).toArray();
        double y = data.y()[t];
        assertThat(sparse.predict(indices, values)).isEqualTo(dense.predict(x));
        assertThat(t % 7 == 0 ? sparse.update(x, y) : sparse.update(indices, values, y))
            .isEqualTo(dense.update(x, y));
      }
      assertThat(sparse.weights()).containsExactly(dense.weights());
      assertThat(sparse.gains()).containsExactly(dense.gains());
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void readingChangesNothing(Setup setup) throws IOException {
    var data = DriftingStream.of(19, 80, 0.5, 4);
    try (var quiet = setup.create(19);
        var watched = setup.create(19)) {
      double[] expected = Setup.feed(quiet, data);
      for (int t = 0; t < data.steps(); t++) {
        switch (t % 4) {
          case 0 -> assertThat(watched.weights()).hasSameSizeAs(watched.gains());
          case 1 ->
              watched
                  .interval(data.x()[0])
                  .ifPresent(i -> assertThat(i.lower()).isLessThanOrEqualTo(i.upper()));
          case 2 ->
              assertThat(watched.predict(data.x()[0])).isEqualTo(watched.predict(data.x()[0]));
          default -> {}
        }
        assertThat(data.y()[t] - watched.predict(data.x()[t])).isEqualTo(expected[t]);
        assertThat(watched.update(data.x()[t], data.y()[t])).isEqualTo(expected[t]);
      }
      assertThat(Setup.state(watched)).isEqualTo(Setup.state(quiet));
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void aCheckpointResumesWhereItLeftOff(Setup setup) throws IOException {
    var data = DriftingStream.of(11, 60, 0.5, 5);
    try (var whole = setup.create(11);
        var reused = setup.create(11)) {
      for (int stop : new int[] {0, 1, 30}) {
        whole.reset();
        Setup.feed(whole, data, 0, stop);
        byte[] saved = Setup.state(whole);
        double[] expected = Setup.feed(whole, data, stop, 60);
        try (var resumed = Estimator.readFrom(new ByteArrayInputStream(saved), setup.backend())) {
          assertThat(resumed.steps()).isEqualTo(stop);
          assertThat(Setup.feed(resumed, data, stop, 60)).containsExactly(expected);
        }
        reused.restore(new ByteArrayInputStream(saved));
        assertThat(Setup.feed(reused, data, stop, 60)).containsExactly(expected);
        Backend other = setup.backend() == Backend.SIMD ? Backend.SCALAR : Backend.SIMD;
        try (var moved = Estimator.readFrom(new ByteArrayInputStream(saved), other)) {
          assertThat(Setup.state(moved)).isEqualTo(saved);
        }
      }
    }
  }
}

package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gaintrack.testing.DriftingStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
  @TempDir Path folder;

  private static byte[] checkpoint(int n) throws IOException {
    try (var filter = Estimator.create(Algorithm.k1(0.001), n)) {
      Setup.feed(filter, DriftingStream.of(n, 5, 1, 1));
      return Setup.state(filter);
    }
  }

  private static void read(byte[] bytes) throws IOException {
    Estimator.readFrom(new ByteArrayInputStream(bytes)).close();
  }

  @Test
  void everyFlippedBitAndEveryTruncationIsNoticed() throws IOException {
    byte[] good = checkpoint(3);
    for (int i = 0; i < good.length; i++) {
      byte[] cut = Arrays.copyOf(good, i);
      assertThatIOException().isThrownBy(() -> read(cut)).withMessageContaining("truncated");
      for (int bit = 0; bit < 8; bit++) {
        byte[] flipped = good.clone();
        flipped[i] ^= (byte) (1 << bit);
        assertThatIOException()
            .isThrownBy(() -> read(flipped))
            .withMessageMatching(".*(damaged|truncated).*");
      }
    }
  }

  @Test
  void aNewerFormatIsNamed() throws IOException {
    byte[] bytes = checkpoint(3);
    bytes[11] = 3;
    assertThatIOException()
        .isThrownBy(() -> read(bytes))
        .withMessageContaining("version 3")
        .withMessageContaining("newer");
  }

  @Test
  void checkpointsOfManyFramesCanFollowEachOtherInAStream() throws IOException {
    var both = new ByteArrayOutputStream();
    both.write(checkpoint(10_001));
    both.write(checkpoint(2));
    var in = new ByteArrayInputStream(both.toByteArray());
    try (var first = Estimator.readFrom(in);
        var second = Estimator.readFrom(in)) {
      assertThat(Setup.state(first)).isEqualTo(checkpoint(10_001));
      assertThat(Setup.state(second)).isEqualTo(checkpoint(2));
    }
  }

  @Test
  void aFailedSaveLeavesTheEarlierFileWhole() throws IOException {
    Path file = folder.resolve("model");
    try (var filter = Estimator.create(Algorithm.lms(1), 1)) {
      filter.update(new double[] {1}, 3);
      filter.save(file);
      assertThatThrownBy(
              () ->
                  Setup.feed(
                      filter, new DriftingStream(new double[][] {{1e200}, {1e200}}, new double[2])))
          .isInstanceOf(DivergenceException.class);
      assertThatThrownBy(() -> filter.save(file)).isInstanceOf(DivergenceException.class);
    }
    try (var loaded = Estimator.load(file);
        var files = Files.list(folder)) {
      assertThat(loaded.weights()).containsExactly(1.5);
      assertThat(files).containsExactly(file);
    }
  }

  @Test
  void restoreRefusesAnotherShape() throws IOException {
    byte[] other = checkpoint(3);
    try (var filter = Estimator.create(Algorithm.k1(0.001), 4)) {
      assertThatIOException()
          .isThrownBy(() -> filter.restore(new ByteArrayInputStream(other)))
          .withMessageContaining("3 double weights");
    }
  }
}

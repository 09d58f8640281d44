package io.gaintrack.signal;

import static io.gaintrack.signal.EchoScene.cancel;
import static io.gaintrack.testing.Sounds.convolve;
import static io.gaintrack.testing.Sounds.plus;
import static io.gaintrack.testing.Sounds.quieter;
import static io.gaintrack.testing.Sounds.scaled;
import static io.gaintrack.testing.Sounds.white;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import io.gaintrack.Backend;
import io.gaintrack.testing.Sounds;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveFilterTest {
  private final SplittableRandom random = new SplittableRandom(1);

  private static AdaptiveFilter filter(boolean nlms, int taps, int block, int channels) {
    return nlms
        ? AdaptiveFilter.nlms(taps, block, channels, 0.5, Backend.SCALAR)
        : AdaptiveFilter.create(taps, block, channels, Backend.SCALAR);
  }

  @ParameterizedTest
  @CsvSource({
    "false, 1, 16, 1", "false, 20, 32, 1", "false, 256, 256, 1", "false, 500, 17, 1",
    "false, 1000, 160, 1", "false, 200, 64, 3", "true, 300, 48, 1", "true, 200, 64, 3"
  })
  void itIdentifiesEachResponse(boolean nlms, int taps, int block, int channels) {
    int length = 60_000;
    double[] input = new double[length * channels];
    double[] target = scaled(white(random, length), 1e-3);
    double[][] responses = new double[channels][];
    for (int c = 0; c < channels; c++) {
      // Each channel has its own level.
      double[] source = scaled(white(random, length), Math.pow(1e4, c));
      responses[c] = scaled(white(random, taps), Math.pow(1e-4, c) / Math.sqrt(taps));
      target = plus(target, convolve(source, responses[c]));
      for (int i = 0; i < length; i++) {
        input[i * channels + c] = source[i];
      }
    }
    try (var filter = filter(nlms, taps, block, channels)) {
      double[] residual = filter.process(input, target, new double[length]);
      assertThat(quieter(target, residual, length - 5000)).isGreaterThan(45);
      for (int c = 0; c < channels; c++) {
        double[] miss = plus(filter.impulseResponse(c), scaled(responses[c], -1));
        assertThat(quieter(responses[c], miss, 0)).isGreaterThan(45);
      }
    }
  }

  @Test
  void withNoInputTheResidualIsTheTargetAfterTheLatency() {
    double[] target = white(random, 1000);
    try (var filter = AdaptiveFilter.create(2048)) {
      double[] expected = new double[1000];
      System.arraycopy(target, 0, expected, 128, 1000 - 128);
      assertThat(filter.latency()).isEqualTo(128);
      assertThat(filter.process(new double[1000], target, new double[1000])).isEqualTo(expected);
      assertThat(filter.impulseResponse(0)).hasSize(2048).containsOnly(0);
    }
  }

  @Test
  void itTakesNothingFromAnUnrelatedTarget() {
    double[] target = white(random, 60_000);
    double[] residual = cancel(filter(false, 512, 32, 1), white(random, 60_000), target);
    assertThat(quieter(target, residual, 30_000)).isBetween(-0.2, 0.01);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void cutsQuestionsAndCheckpointsChangeNoBit(boolean nlms) throws IOException {
    int length = 8000;
    double[] input = Sounds.speech(random, 2 * length, 8000);
    double[] left = new double[length];
    Arrays.setAll(left, i -> input[2 * i]);
    double[] target = Sounds.resampled(convolve(left, Sounds.room(random, 200, 20, 300)), 2e-4);
    Arrays.fill(target, 5000, 5400, 0);
    double[] whole = new double[length];
    try (var filter = filter(nlms, 200, 48, 2)) {
      filter.process(input, target, whole);
    }
    double[] pieces = target.clone();
    AdaptiveFilter filter = filter(nlms, 200, 48, 2);
    for (int at = 0, count; at < length; at += count) {
      count = Math.min(length - at, random.nextInt(random.nextBoolean() ? 3 : 600));
      filter.process(input, pieces, pieces, at, count);
      assertThat(filter.impulseResponse(1)).hasSize(200);
      var bytes = new ByteArrayOutputStream();
      filter.writeTo(bytes);
      filter.close();
      filter =
          AdaptiveFilter.readFrom(new ByteArrayInputStream(bytes.toByteArray()), Backend.SCALAR);
    }
    filter.close();
    assertThat(pieces).isEqualTo(whole);
  }

  @Test
  void aFileKeepsTheResponseAndADamagedOneIsRefused(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("room.model");
    double[] input = white(random, 1000);
    try (var filter = filter(false, 64, 16, 1)) {
      filter.process(input, input, new double[1000]);
      filter.save(file);
      try (var loaded = AdaptiveFilter.load(file)) {
        assertThat(loaded.impulseResponse(0)).isEqualTo(filter.impulseResponse(0));
      }
    }
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2]++;
    Files.write(file, bytes);
    assertThatIOException()
        .isThrownBy(() -> AdaptiveFilter.load(file))
        .withMessageContaining("room.model")
        .withMessageContaining("damaged");
  }

  @Test
  void aBadCallNamesItsCauseAndChangesNothing() {
    double[] input = white(random, 500);
    double[] bad = input.clone();
    bad[400] = Double.NaN;
    double[] out = new double[500];
    var filter = filter(false, 64, 16, 1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> filter.process(input, bad, out))
        .withMessageContaining("target[400] is NaN");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> filter.process(bad, input, out))
        .withMessageContaining("input[400] is NaN");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> filter.process(new double[499], input, out))
        .withMessageContaining("499");
    assertThatIndexOutOfBoundsException()
        .isThrownBy(() -> filter.process(input, input, out, 1, 500));
    assertThat(cancel(filter, input, input))
        .isEqualTo(cancel(filter(false, 64, 16, 1), input, input));
    filter.close();
    assertThatIllegalStateException().isThrownBy(() -> filter.process(input, input, out));
  }

  @Test
  void aBadDesignIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AdaptiveFilter.create(0))
        .withMessage("taps must be from 1 to 4194304, not 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AdaptiveFilter.create(64, 8, 1))
        .withMessageContaining("block size");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AdaptiveFilter.create(64, 16, 1, Backend.OPENCL));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AdaptiveFilter.nlms(64, 16, 1, Double.NaN, Backend.SCALAR))
        .withMessageContaining("step");
  }
}

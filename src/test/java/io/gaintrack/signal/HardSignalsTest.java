package io.gaintrack.signal;

import static io.gaintrack.testing.Sounds.convolve;
import static io.gaintrack.testing.Sounds.energy;
import static io.gaintrack.testing.Sounds.plus;
import static io.gaintrack.testing.Sounds.scaled;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Backend;
import io.gaintrack.testing.Sounds;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each upset comes at the start, or after the filter has learned. Then all is as before. */
class HardSignalsTest {
  private static final int BLOCK = 32;
  private static final int TAPS = 512;
  private static final int UPSET = 16_384;
  private static final int RECOVERY = 30 * TAPS;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "silence",
        "tone",
        "nyquist",
        "dc",
        "clipping",
        "muted",
        "offset target",
        "headset",
        "near voice over dither",
        "much louder",
        "input spike",
        "target spike",
        "input sentinel",
        "target sentinel",
        "fading to nothing"
      })
  void theOutputIsNeverMuchLouderAndTheFilterRecovers(String upset) {
    for (int start : new int[] {0, UPSET}) {
      var random = new SplittableRandom(start);
      int end = start + UPSET;
      int length = end + RECOVERY + 8 * TAPS;
      double[] far = Sounds.white(random, length);
      double[] voice = Sounds.speech(random, length, 8000);
      change(
          far,
          start,
          switch (upset) {
            case "silence" -> _ -> 0;
            case "tone" -> i -> 3 * Math.sin(0.3 * i);
            case "nyquist" -> i -> i % 2 - 0.5;
            case "dc" -> _ -> 5;
            case "near voice over dither" -> i -> 3e-3 * far[i];
            case "much louder" -> i -> 100 * far[i];
            case "fading to nothing" -> i -> far[i] * Math.exp((start - i) / 20.0);
            default -> i -> far[i];
          });
      double[] noise = scaled(Sounds.white(random, length), 1e-3);
      double[] mic = plus(convolve(far, Sounds.room(random, TAPS, 40, 600)), noise);
      change(
          mic,
          start,
          switch (upset) {
            case "clipping" -> i -> Math.clamp(mic[i], -0.1, 0.1);
            case "muted" -> _ -> 0;
            case "offset target" -> i -> mic[i] + 30;
            case "headset" -> i -> noise[i];
            case "near voice over dither" -> i -> mic[i] + voice[i];
            default -> i -> mic[i];
          });
      if (upset.endsWith("spike") || upset.endsWith("sentinel")) {
        (upset.startsWith("input") ? far : mic)[end - 1] = upset.endsWith("spike") ? 1e30 : -999;
      }
      double[] out =
          EchoScene.cancel(AdaptiveFilter.create(TAPS, BLOCK, 1, Backend.SCALAR), far, mic);
      for (int at = 0; at < length; at += BLOCK) {
        assertThat(energy(out, at, at + BLOCK))
            .isLessThanOrEqualTo(4.001 * energy(mic, at, at + BLOCK));
      }
      assertThat(energy(out, start, end)).isLessThanOrEqualTo(1.3 * energy(mic, start, end));
      assertThat(Sounds.quieter(mic, out, end + RECOVERY))
          .as("after an upset at %d", start)
          .isGreaterThan(25);
    }
  }

  private static void change(double[] signal, int start, IntToDoubleFunction rule) {
    Arrays.setAll(signal, i -> i >= start && i < start + UPSET ? rule.applyAsDouble(i) : signal[i]);
  }
}

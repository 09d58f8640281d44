package io.gaintrack.bench.echo;

import io.gaintrack.internal.io.wav.WavReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A far signal, its echo, and all else that the microphone hears, at 16 kHz. */
final class Recording {
  static final int RATE = 16_000;

  /** Every length is a multiple of this, and so of each block size. */
  private static final int WHOLE = 256;

  final double[] far;
  final double[] echo;
  final double[] near;

  private Recording(double[] far, double[] echo, double[] near) {
    int length = Math.min(far.length, Math.min(echo.length, near.length)) / WHOLE * WHOLE;
    this.far = Arrays.copyOf(far, length);
    this.echo = Arrays.copyOf(echo, length);
    this.near = Arrays.copyOf(near, length);
  }

  /** Low-pass noise that swells and fades, through 100 reflections that die away in the taps. */
  static Recording generated(int length, int taps) {
    var random = new SplittableRandom(1);
    double[] far = babble(random, length, 700);
    double[] echo = new double[length];
    for (int reflection = 0; reflection < 100; reflection++) {
      int lag = random.nextInt(taps / 16, taps);
      double gain = 0.2 * random.nextGaussian() * Math.exp(-4.0 * lag / taps);
      for (int i = lag; i < length; i++) {
        echo[i] += gain * far[i - lag];
      }
    }
    Arrays.setAll(echo, i -> echo[i] + 3e-4 * random.nextGaussian());
    return new Recording(far, echo, babble(random, length, 1900));
  }

  private static double[] babble(SplittableRandom random, int length, double swell) {
    double[] samples = new double[length];
    double low = 0;
    for (int i = 0; i < length; i++) {
      low = 0.9 * low + 0.03 * random.nextGaussian();
      samples[i] = low * Math.max(0.02, Math.sin(i / swell));
    }
    return samples;
  }

  /** From far.wav, mic.wav and near.wav in a folder. */
  static Recording read(Path folder) throws IOException {
    return new Recording(wav(folder, "far"), wav(folder, "mic"), wav(folder, "near"));
  }

  @SuppressWarnings("ClosingStandardOutputStreams") // System.err only takes the notes.
  private static double[] wav(Path folder, String name) throws IOException {
    try (var reader = WavReader.open(name, folder.resolve(name + ".wav"), System.err::println)) {
      double[] samples = new double[(int) reader.frames()];
      reader.read(new int[] {0}, samples, 0, samples.length);
      return samples;
    }
  }

  /** With the near voice at this multiple of the echo's RMS. */
  Recording withNear(double level) {
    double gain = level * Math.sqrt(energy(echo) / energy(near));
    return new Recording(far, echo, Arrays.stream(near).map(sample -> gain * sample).toArray());
  }

  private static double energy(double[] samples) {
    return Arrays.stream(samples).map(sample -> sample * sample).sum();
  }

  double[] microphone() {
    double[] sum = new double[echo.length];
    Arrays.setAll(sum, i -> echo[i] + near[i]);
    return sum;
  }

  /**
   * 10·log₁₀(Σ echo² / Σ (output − near)²) over the last three quarters, but for the last block.
   */
  double removedIn(double[] output, int latency) {
    double before = 0;
    double after = 0;
    for (int i = echo.length / 4; i < echo.length - WHOLE; i++) {
      double left = output[i + latency] - near[i];
      before += echo[i] * echo[i];
      after += left * left;
    }
    return 10 * Math.log10(before / after);
  }
}

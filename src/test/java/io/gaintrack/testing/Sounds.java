package io.gaintrack.testing;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.hipparchus.transform.DftNormalization;
import org.hipparchus.transform.FastFourierTransformer;
import org.hipparchus.transform.TransformType;

/** Generated sources and rooms. Each source has an RMS of 1, and each room an energy of 1. */
public final class Sounds {
  private Sounds() {}

  public static double[] white(SplittableRandom random, int length) {
    double[] samples = new double[length];
    Arrays.setAll(samples, _ -> random.nextGaussian());
    return samples;
  }

  /** Syllables of a gliding pulse train or of hiss, through three formants, with pauses. */
  public static double[] speech(SplittableRandom random, int length, int rate) {
    double[] samples = new double[length];
    double voice = random.nextDouble(90, 230);
    for (int at = 0; at < length; ) {
      double[] syllable = new double[(int) (rate * random.nextDouble(0.08, 0.3))];
      boolean voiced = random.nextDouble() < 0.8;
      double pitch = voice * random.nextDouble(0.85, 1.2) / rate;
      double glide = random.nextDouble(-0.2, 0.2) / syllable.length;
      double phase = 0;
      for (int i = 0; i < syllable.length; i++) {
        phase += pitch * (1 + glide * i);
        syllable[i] = (voiced ? phase % 1 - 0.5 : 0) + 0.03 * random.nextGaussian();
      }
      double[] shaped = new double[syllable.length];
      for (double formant : voiced ? new double[] {500, 1500, 2500} : new double[] {3000}) {
        double angle = 2 * Math.PI * formant * random.nextDouble(0.7, 1.3) / rate;
        double radius = 1 - Math.PI * (voiced ? 120.0 : 900.0) / rate;
        double last = 0;
        double older = 0;
        for (int i = 0; i < syllable.length; i++) {
          double next = syllable[i] + 2 * radius * Math.cos(angle) * last - radius * radius * older;
          older = last;
          last = next;
          shaped[i] += Math.sin(angle) * (last - older);
        }
      }
      double level = (voiced ? 1 : 0.2) * random.nextDouble(0.4, 1.5) / rms(shaped);
      for (int i = 0; i < shaped.length && at < length; i++) {
        samples[at++] = level * Math.sin(Math.PI * i / shaped.length) * shaped[i];
      }
      at += random.nextDouble() < 0.2 ? (int) (rate * random.nextDouble(0.1, 0.5)) : 0;
    }
    return plus(scaled(samples, 1 / rms(samples)), scaled(white(random, length), 1e-3));
  }

  /** Overlapping plucked notes, each with a burst of noise. */
  public static double[] music(SplittableRandom random, int length, int rate) {
    double[] samples = scaled(white(random, length), 1e-3);
    for (int at = 0; at < length; at += rate / 8 * random.nextInt(1, 3)) {
      double step = 2 * Math.PI * 110 * Math.pow(2, random.nextInt(36) / 12.0) / rate;
      for (int i = 0; i < Math.min(rate / 2, length - at); i++) {
        double fade = Math.exp(-10.0 * i / rate);
        // Harmonics that fall by 0.6 each, in closed form.
        double tone = Math.sin(step * i) / (1.36 - 1.2 * Math.cos(step * i));
        samples[at + i] += fade * (tone + 0.2 * Math.pow(fade, 5) * random.nextGaussian());
      }
    }
    return scaled(samples, 1 / rms(samples));
  }

  /** A direct path after a delay, then reflections that fall by 60 dB in {@code decay} samples. */
  public static double[] room(SplittableRandom random, int length, int delay, double decay) {
    double[] taps = new double[length];
    for (int i = 1; delay + i < length; i++) {
      boolean reflects = random.nextDouble() < 0.05 + 8 * i / decay;
      taps[delay + i] = reflects ? random.nextGaussian() * Math.pow(10, -3 * i / decay) : 0;
    }
    taps[delay] = Math.sqrt(energy(taps, 0, length)) * random.nextDouble(0.5, 1.5);
    return scaled(taps, 1 / Math.sqrt(energy(taps, 0, length)));
  }

  /** As long as the signal. */
  public static double[] convolve(double[] signal, double[] taps) {
    int size = 2 * Integer.highestOneBit(signal.length + taps.length);
    double[][] x = {Arrays.copyOf(signal, size), new double[size]};
    double[][] h = {Arrays.copyOf(taps, size), new double[size]};
    transform(x, TransformType.FORWARD);
    transform(h, TransformType.FORWARD);
    for (int i = 0; i < size; i++) {
      double re = x[0][i] * h[0][i] - x[1][i] * h[1][i];
      x[1][i] = x[0][i] * h[1][i] + x[1][i] * h[0][i];
      x[0][i] = re;
    }
    transform(x, TransformType.INVERSE);
    return Arrays.copyOf(x[0], signal.length);
  }

  /** Hipparchus's FFT, on the real and the imaginary parts. */
  public static void transform(double[][] parts, TransformType type) {
    FastFourierTransformer.transformInPlace(parts, DftNormalization.STANDARD, type);
  }

  /** As a recorder would sample it whose clock is slower by this share. */
  public static double[] resampled(double[] signal, double share) {
    double[] samples = new double[signal.length];
    for (int i = 0; i < samples.length; i++) {
      double at = i * (1 + share) + 1e-7;
      double sine = Math.sin(Math.PI * at) / Math.PI;
      for (int j = Math.max(0, (int) at - 23); j < Math.min(signal.length, (int) at + 25); j++) {
        double taper = 1 - (at - j) * (at - j) / 576;
        samples[i] += signal[j] * (j % 2 == 0 ? sine : -sine) / (at - j) * taper * taper;
      }
    }
    return samples;
  }

  public static double[] scaled(double[] signal, double factor) {
    return Arrays.stream(signal).map(sample -> factor * sample).toArray();
  }

  /** As long as the first. */
  public static double[] plus(double[] one, double[] other) {
    double[] sum = new double[one.length];
    Arrays.setAll(sum, i -> one[i] + (i < other.length ? other[i] : 0));
    return sum;
  }

  public static double energy(double[] signal, int from, int to) {
    return Arrays.stream(signal, from, to).map(sample -> sample * sample).sum();
  }

  public static double rms(double[] signal) {
    return Math.sqrt(energy(signal, 0, signal.length) / signal.length);
  }

  /** By how many decibels the second signal is quieter, from {@code from} on. */
  public static double quieter(double[] before, double[] after, int from) {
    return 10 * Math.log10(energy(before, from, before.length) / energy(after, from, after.length));
  }
}

package io.gaintrack.internal.signal;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * Finds a bulk delay by cross-correlation with the phase transform (Knapp and Carter 1976), which
 * weighs all frequencies alike and so has a sharp peak at each reflection.
 */
public final class DelayFinder {
  // In multiples of the correlation's RMS. Unrelated voices reach about 7.
  private static final double CLEAR_PEAK = 12;
  private static final double CLEAR_ARRIVAL = 7;

  /** An earlier arrival counts if it has this share of the peak. */
  private static final double ARRIVAL_SHARE = 0.2;

  /** Bins below this share of the mean hold only leakage, and get less weight. */
  private static final double FAINT = 0.01;

  /** A peak rings for a few samples before it. */
  private static final int RINGING = 4;

  private final int reach;
  private final int bins;
  private final int taps;
  private final Fft fft;

  /** For each input and then the target: the last 4·reach differences between samples. */
  private final double[][] windows;

  private final double[] previous;
  private final double[][] crossSpectra;
  private final float[] input;
  private final float[] target;
  private long frames;

  /** Looks up to {@code reach} samples each way, which must be a power of two. */
  public DelayFinder(int channels, int reach, int taps) {
    this.reach = reach;
    this.taps = taps;
    bins = 2 * reach;
    fft = new ScalarFft(new Roots(bins));
    windows = new double[channels + 1][2 * bins];
    previous = new double[channels + 1];
    crossSpectra = new double[channels][2 * bins];
    input = new float[2 * bins];
    target = new float[2 * bins];
  }

  /**
   * Takes 2·reach frames of the interleaved inputs and of the target, or fewer at their end. The
   * last {@code reach} frames of the inputs count only after another call.
   */
  public void add(double[] inputs, int inputFrames, double[] targets, int targetFrames) {
    int channels = crossSpectra.length;
    slide(channels, targets, 0, 1, targetFrames);
    double targetSize = transform(windows[channels], 0, target);
    for (int channel = 0; channel < channels; channel++) {
      slide(channel, inputs, channel, channels, inputFrames);
      double size = targetSize * transform(windows[channel], reach, input);
      double[] cross = crossSpectra[channel];
      for (int re = 0, im = bins; re < bins; re++, im++) {
        cross[re] += size * (target[re] * input[re] + target[im] * input[im]);
        cross[im] += size * (target[im] * input[re] - target[re] * input[im]);
      }
    }
    frames += Math.max(inputFrames, targetFrames);
  }

  /** Differences are free of any offset, and leak less from the low bins. */
  private void slide(int signal, double[] samples, int first, int stride, int count) {
    double[] window = windows[signal];
    System.arraycopy(window, bins, window, 0, bins);
    double before = frames == 0 ? samples[first] : previous[signal];
    for (int i = 0; i < count; i++) {
      double sample = samples[first + i * stride];
      window[bins + i] = sample - before;
      before = sample;
    }
    previous[signal] = before;
    Arrays.fill(window, bins + count, 2 * bins, 0);
  }

  /** Transforms all but a margin at each end, divided by the peak that it returns. */
  private double transform(double[] window, int margin, float[] spectrum) {
    double peak = Double.MIN_NORMAL;
    for (int i = margin; i < window.length - margin; i++) {
      peak = Math.max(peak, Math.abs(window[i]));
    }
    Arrays.fill(spectrum, 0);
    for (int i = margin; i < window.length - margin; i++) {
      spectrum[i] = (float) (window[i] / peak);
    }
    fft.forward(MemorySegment.ofArray(spectrum), 0);
    return peak;
  }

  /**
   * By how many samples to delay the inputs so that the taps cover the response: 0 if they already
   * do, and empty if the signals show no clear relation yet.
   */
  public OptionalInt delay() {
    int span = (int) Math.min(reach - reach / 16, frames / 2);
    double[] strength = new double[2 * span + 1];
    for (double[] cross : crossSpectra) {
      correlate(cross);
      double squares = Double.MIN_NORMAL;
      for (int lag = -span; lag <= span; lag++) {
        squares += atLag(lag) * atLag(lag);
      }
      double rms = Math.sqrt(squares / strength.length);
      for (int lag = -span; lag <= span; lag++) {
        strength[span + lag] = Math.max(strength[span + lag], Math.abs(atLag(lag)) / rms);
      }
    }
    int peak = 0;
    for (int i = 0; i < strength.length; i++) {
      peak = strength[i] > strength[peak] ? i : peak;
    }
    if (!(strength[peak] >= CLEAR_PEAK)) {
      return OptionalInt.empty();
    }
    int first = Math.max(0, peak - (taps - 1));
    while (strength[first] < Math.max(CLEAR_ARRIVAL, ARRIVAL_SHARE * strength[peak])) {
      first++;
    }
    return OptionalInt.of(place(first - span, peak - span));
  }

  /** Leaves an eighth of the taps ahead of the first arrival, for what is fainter or moves. */
  private int place(int first, int peak) {
    boolean covered = first >= -RINGING && first <= taps / 4 && peak >= 0 && peak < taps;
    return covered ? 0 : first - Math.min(taps / 8, (taps - 1 - (peak - first)) / 2);
  }

  private void correlate(double[] cross) {
    double largest = Double.MIN_NORMAL;
    for (double part : cross) {
      largest = Math.max(largest, Math.abs(part));
    }
    double mean = 0;
    for (int i = 0; i < bins; i++) {
      double re = cross[i] / largest;
      double im = cross[bins + i] / largest;
      target[i] = (float) Math.sqrt(re * re + im * im);
      mean += target[i] / bins;
    }
    for (int i = 0; i < input.length; i++) {
      input[i] = (float) (cross[i] / largest / (target[i % bins] + FAINT * mean + Bins.TINY));
    }
    fft.inverse(MemorySegment.ofArray(input), 0);
  }

  private double atLag(int lag) {
    return input[lag & (input.length - 1)];
  }
}

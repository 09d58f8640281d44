package io.gaintrack.internal.cli.filter;

import io.gaintrack.internal.cli.console.Progress;
import io.gaintrack.internal.signal.DelayFinder;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** What a first pass over the start of two signals finds. It stops once the delay is clear. */
final class SignalSurvey {
  private static final int LEAST_REACH = 1 << 15;
  private static final int MOST_REACH = 1 << 18;
  private static final long MOST_FRAMES = 1 << 24;

  /** A mean above this share of the RMS is an offset, which would leak into every bin. */
  private static final double OFFSET = 0.2;

  /** How far it looked for a delay, each way. */
  final int reach;

  /** Empty if it was not asked for, or if there is no clear one. */
  final OptionalInt delay;

  /** What to subtract from each channel; all zero if no channel has an offset. */
  final double[] inputOffsets;

  final double[] targetOffsets;

  /** The target's length, roughly; infinite if there is no telling. */
  final double frames;

  SignalSurvey(Signal input, Signal target, int taps, boolean findDelay, Progress progress)
      throws IOException {
    long wanted = Math.max(4L * taps, 2L * target.rate().orElse(0));
    reach = Integer.highestOneBit(2 * Math.clamp(wanted, LEAST_REACH, MOST_REACH) - 1);
    var inputs = new Stretch(input, 2 * reach);
    var targets = new Stretch(target, 2 * reach);
    DelayFinder finder = findDelay ? new DelayFinder(inputs.channels, reach, taps) : null;
    OptionalInt found = OptionalInt.empty();
    do {
      inputs.next();
      targets.next();
      if (finder != null) {
        finder.add(inputs.samples, inputs.count, targets.mixed(), targets.count);
        found = finder.delay();
      }
      progress.update(Math.max(target.progress(), (double) targets.total / MOST_FRAMES));
    } while (findDelay && found.isEmpty() && targets.count > 0 && targets.total < MOST_FRAMES);
    delay = found;
    // Both or neither, as an offset in the input explains one in the target.
    boolean centred = inputs.hasOffset() || targets.hasOffset();
    inputOffsets = centred ? inputs.means() : new double[inputs.channels];
    targetOffsets = centred ? targets.means() : new double[targets.channels];
    double share = target.progress();
    frames = share > 0 ? (double) targets.total / share : Double.POSITIVE_INFINITY;
  }

  /** The latest frames of a signal, and sums over all so far. */
  private static final class Stretch {
    final Signal signal;
    final int channels;
    final double[] samples;
    final double[] sums;
    final double[] squares;
    int count;
    long total;

    Stretch(Signal signal, int frames) {
      this.signal = signal;
      channels = signal.channels().size();
      samples = new double[frames * channels];
      sums = new double[channels];
      squares = new double[channels];
    }

    void next() throws IOException {
      count = signal.read(samples, 0, samples.length / channels);
      total += count;
      for (int i = 0; i < count * channels; i++) {
        sums[i % channels] += samples[i];
        squares[i % channels] += samples[i] * samples[i];
      }
    }

    /** The sum of the channels, in place of the samples. */
    double[] mixed() {
      for (int frame = 0; frame < count; frame++) {
        double sum = 0;
        for (int channel = 0; channel < channels; channel++) {
          sum += samples[frame * channels + channel];
        }
        samples[frame] = sum;
      }
      return samples;
    }

    double[] means() {
      return Arrays.stream(sums).map(sum -> sum / (double) Math.max(1, total)).toArray();
    }

    boolean hasOffset() {
      return IntStream.range(0, channels)
          .anyMatch(c -> Math.abs(sums[c]) > OFFSET * Math.sqrt(squares[c] * (double) total));
    }
  }
}

package io.gaintrack.internal.signal;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.Checks;
import io.gaintrack.internal.runtime.MemoryLimit;
import java.io.IOException;
import java.util.OptionalDouble;

/**
 * What is fixed when a filter is made. A checkpoint starts with it.
 *
 * @param nlmsStep empty for the Kalman filter
 */
public record FilterDesign(int taps, int block, int channels, OptionalDouble nlmsStep) {
  public static final String KIND = "filter";
  public static final int MOST_CHANNELS = 64;

  private static final int MOST_TAPS = 1 << 22;
  private static final int LARGEST_BLOCK = 1 << 14;

  public FilterDesign {
    requireBetween("taps", taps, 1, MOST_TAPS);
    requireBetween("the block size", block, Spectra.WIDEST, LARGEST_BLOCK);
    requireBetween("the number of input channels", channels, 1, MOST_CHANNELS);
    double step = nlmsStep.orElse(1);
    Checks.require(step > 0 && step <= 1, "the step must be above 0 and at most 1", step);
  }

  private static void requireBetween(String name, int value, int least, int most) {
    Checks.require(
        value >= least && value <= most, name + " must be from " + least + " to " + most, value);
  }

  /** Shorter blocks follow a change sooner, and longer ones tell frequencies apart better. */
  public static int defaultBlock(int taps) {
    return Math.clamp(Integer.highestOneBit(taps / 16), 32, 1024);
  }

  /** K: the response is cut into pieces of one block each. */
  public int partitions() {
    return Math.ceilDiv(taps, block);
  }

  /** F: a transform takes 2F samples to F complex bins. */
  int bins() {
    return Integer.highestOneBit(2 * block - 1);
  }

  /** 1/K. The sample rate is unknown, so the unit of time is the length of the response. */
  double blockTime() {
    return 1.0 / partitions();
  }

  /** Refuses so many of these filters if they would not fit in this machine. */
  public void requireMemoryFor(int filters) {
    // A partition has its own planes, two of input, and at most one of taps.
    MemoryLimit.require(
        (Spectra.PLANES + 3.0) * Float.BYTES * bins() * partitions() * channels * filters,
        channels * filters + " responses of " + taps + " taps",
        "use fewer taps or channels");
  }

  public void writeTo(CheckpointWriter out) throws IOException {
    out.writeInt(taps);
    out.writeInt(block);
    out.writeInt(channels);
    out.writeDouble(nlmsStep.orElse(0));
  }

  public static FilterDesign readFrom(CheckpointReader in) throws IOException {
    int taps = in.readInt();
    int block = in.readInt();
    int channels = in.readInt();
    double step = in.readFinite();
    try {
      return new FilterDesign(
          taps, block, channels, step == 0 ? OptionalDouble.empty() : OptionalDouble.of(step));
    } catch (IllegalArgumentException e) {
      throw CheckpointException.invalid(String.valueOf(e.getMessage()));
    }
  }
}

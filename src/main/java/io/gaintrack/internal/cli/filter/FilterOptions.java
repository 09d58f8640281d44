package io.gaintrack.internal.cli.filter;

import io.gaintrack.Backend;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.signal.FilterDesign;
import io.gaintrack.signal.AdaptiveFilter;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose the filter. */
final class FilterOptions {
  /**
   * Vector code is slow until it is compiled, and gives the same bits as scalar code. So scalar
   * code takes the jobs that it ends sooner: those of up to this many samples times partitions.
   */
  private static final double SHORT_JOB = 6e7;

  /** The work that each sample needs in any case, in partitions. */
  private static final int OVERHEAD = 8;

  enum Method {
    KALMAN,
    NLMS
  }

  @Option(
      names = "--taps",
      paramLabel = "N",
      description = "The length of the impulse response, in samples (default: 2048).")
  int taps = 2048;

  @Option(
      names = "--delay",
      paramLabel = "N",
      description =
          "Delay the input by N samples, or by a time such as 250ms. It may be negative (default:"
              + " found from the signals).")
  private @Nullable String delay;

  @Option(
      names = "--block",
      paramLabel = "N",
      description = "The samples between two updates (default: about taps/16, from 32 to 1024).")
  private @Nullable Integer block;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description = "kalman, which tunes itself (default), or nlms.")
  Method method = Method.KALMAN;

  @Option(
      names = "--mu",
      paramLabel = "X",
      description = "The step of nlms, above 0 and at most 1 (default: 0.5).")
  private @Nullable Double step;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "simd or scalar, which give the same output (default: the quicker).")
  private @Nullable Backend backend;

  /** Checks the flags, before any work is done. */
  FilterDesign design(int channels) {
    if (step != null && method != Method.NLMS) {
      throw new IllegalArgumentException(
          "--mu needs --algorithm nlms; the default, kalman, tunes itself");
    }
    return new FilterDesign(
        taps,
        block == null ? FilterDesign.defaultBlock(taps) : block,
        channels,
        method == Method.NLMS
            ? OptionalDouble.of(step == null ? 0.5 : step)
            : OptionalDouble.empty());
  }

  /** In samples; empty if it is to be found. */
  OptionalLong delay(OptionalInt rate) {
    if (delay == null) {
      return OptionalLong.empty();
    }
    if (delay.matches("[-+]?[0-9]{1,15}")) {
      return OptionalLong.of(Long.parseLong(delay));
    }
    Matcher time = Pattern.compile("([-+]?[0-9]{0,6}\\.?[0-9]{1,9}) ?(m?s)").matcher(delay);
    if (!time.matches() || rate.isEmpty()) {
      throw new IllegalArgumentException(
          "--delay takes a whole number of samples, or for WAV files a time such as 250ms, not "
              + InputException.quote(delay));
    }
    double seconds = Double.parseDouble(time.group(1)) / (time.group(2).equals("ms") ? 1000 : 1);
    return OptionalLong.of(Math.round(seconds * rate.getAsInt()));
  }

  /** The back end for this many samples, summed over the target's channels. */
  Backend backend(FilterDesign design, double samples) {
    if (backend != null) {
      return backend;
    }
    double work = samples * (OVERHEAD + (double) design.channels() * design.partitions());
    return work <= SHORT_JOB ? Backend.SCALAR : Backend.best();
  }

  static AdaptiveFilter create(FilterDesign design, Backend backend) {
    return design.nlmsStep().isPresent()
        ? AdaptiveFilter.nlms(
            design.taps(),
            design.block(),
            design.channels(),
            design.nlmsStep().getAsDouble(),
            backend)
        : AdaptiveFilter.create(design.taps(), design.block(), design.channels(), backend);
  }
}

package io.gaintrack.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** The page of {@code filter --report}: what was removed over time, and the impulse responses. */
public final class FilterReport {
  private static final int MOST_SPANS = 256;
  private static final int MOST_POINTS = 2048;
  private static final int MOST_RESPONSES = 16;

  // The energies in equal spans of samples, which double in length whenever they are used up.
  private final double[] targets = new double[MOST_SPANS];
  private final double[] residuals = new double[MOST_SPANS];
  private long spanLength = 16;
  private int span;
  private long inSpan;

  /** Takes one sample's squares, each summed over the channels. */
  public void add(double target, double residual) {
    if (inSpan == spanLength) {
      inSpan = 0;
      if (++span == MOST_SPANS) {
        halve(targets);
        halve(residuals);
        span /= 2;
        spanLength *= 2;
      }
    }
    targets[span] += target;
    residuals[span] += residual;
    inSpan++;
  }

  private static void halve(double[] energies) {
    for (int i = 0; i < MOST_SPANS; i++) {
      energies[i] = i < MOST_SPANS / 2 ? energies[2 * i] + energies[2 * i + 1] : 0;
    }
  }

  public long samples() {
    return span * spanLength + inSpan;
  }

  /** The decibels removed after about this share of the samples; NaN if the target is silent. */
  public double removedAfter(double share) {
    int first = (int) Math.min(span, Math.round(share * (double) samples() / (double) spanLength));
    return decibels(
        Arrays.stream(targets, first, MOST_SPANS).sum()
            / Arrays.stream(residuals, first, MOST_SPANS).sum());
  }

  private static double decibels(double ratio) {
    return ratio > 0 && Double.isFinite(ratio) ? 10 * Math.log10(ratio) : Double.NaN;
  }

  /**
   * The page.
   *
   * @param delay the lag of each response's first tap
   */
  public String html(
      String title,
      String subtitle,
      Map<String, String> figures,
      List<String> notes,
      OptionalInt rate,
      long delay,
      Map<String, double[]> responses) {
    var page = new Page(title, subtitle);
    page.tiles(figures);
    notes.forEach(page::warning);
    plotLevels(page, rate);
    page.section("Impulse response", "As the filter held it at the end.");
    if (responses.size() > MOST_RESPONSES) {
      page.warning("Only the first " + MOST_RESPONSES + " are shown; --weights writes them all.");
    }
    responses.entrySet().stream()
        .limit(MOST_RESPONSES)
        .forEach(
            response -> page.plot(responsePlot(response.getKey(), response.getValue(), delay)));
    return page.html();
  }

  private void plotLevels(Page page, OptionalInt rate) {
    double[] times = new double[span + 1];
    double[] before = new double[span + 1];
    double[] after = new double[span + 1];
    double[] removed = new double[span + 1];
    for (int i = 0; i <= span; i++) {
      double length = (double) (i == span ? inSpan : spanLength);
      times[i] = ((double) (i * spanLength) + length / 2) / rate.orElse(1);
      before[i] = decibels(targets[i] / length);
      after[i] = decibels(residuals[i] / length);
      removed[i] = before[i] - after[i];
    }
    Axis time =
        Axis.between(
            rate.isPresent() ? "seconds" : "sample", 10, 0, (double) samples() / rate.orElse(1));
    page.section(
        "Decibels removed",
        "The target's power over the output's. It is low wherever the target is mostly something"
            + " else, such as a second voice, or noise in a pause.");
    page.plot(
        new Plot(
                "Decibels removed over time",
                Page.WIDE,
                260,
                time,
                Axis.linear("dB", 5, removed, new double[] {0}))
            .level(Colour.GREY, 0)
            .line(Colour.BLUE, 1.6, times, removed));
    page.section("Levels", "Mean squares, in decibels above 1, which is full scale in a WAV file.");
    page.plot(
        new Plot("Levels over time", Page.WIDE, 260, time, Axis.linear("dB", 5, before, after))
            .line(Colour.GREY, 1.4, times, before)
            .key(Colour.GREY, "target")
            .line(Colour.BLUE, 1.4, times, after)
            .key(Colour.BLUE, "output"));
  }

  /** Of a long response it draws each stretch's lowest and highest tap, so no peak is lost. */
  private static Plot responsePlot(String name, double[] taps, long delay) {
    int stretch = Math.ceilDiv(2 * taps.length, MOST_POINTS);
    double[] lags = new double[2 * Math.ceilDiv(taps.length, stretch)];
    double[] weights = new double[lags.length];
    for (int from = 0, point = 0; from < taps.length; from += stretch) {
      int low = from;
      int high = from;
      for (int i = from; i < Math.min(from + stretch, taps.length); i++) {
        low = taps[i] < taps[low] ? i : low;
        high = taps[i] > taps[high] ? i : high;
      }
      for (int tap : new int[] {Math.min(low, high), Math.max(low, high)}) {
        lags[point] = (double) (delay + tap);
        weights[point++] = taps[tap];
      }
    }
    Axis lag = Axis.counting("lag, in samples", 10, delay, delay + taps.length - 1);
    return new Plot("Response: " + name, Page.WIDE, 260, lag, Axis.linear("weight", 5, weights))
        .line(Colour.VERMILION, 1, lags, weights)
        .key(Colour.VERMILION, Text.shorten(name, 80));
  }
}

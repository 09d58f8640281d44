package io.gaintrack.internal.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** The range of one side of a plot, and its labelled ticks. */
record Axis(String title, double low, double high, boolean logarithmic, List<Tick> ticks) {
  record Tick(double value, String label) {}

  /** Values beyond this are left off a plot, so that a range and its margins stay finite. */
  private static final double LIMIT = 1e300;

  /** Covers the finite values with a small margin, and has about {@code tickCount} ticks. */
  static Axis linear(String title, int tickCount, double[]... values) {
    DoubleSummaryStatistics range = range(values);
    if (range.getCount() == 0) {
      return between(title, tickCount, 0, 1);
    }
    double low = range.getMin();
    double high = range.getMax();
    double margin = 0.05 * (high - low);
    double size = Math.max(Math.abs(low), Math.abs(high));
    if (margin <= Math.max(1e-13 * size, 1 / LIMIT)) {
      margin = size > 1 / LIMIT ? 0.1 * size : 1;
    }
    return between(
        title,
        tickCount,
        low >= 0 && high > 0 ? Math.max(0, low - margin) : low - margin,
        high + margin);
  }

  /** Runs exactly from {@code low} to a larger {@code high}. */
  static Axis between(String title, int tickCount, double low, double high) {
    return new Axis(title, low, high, false, roundTicks(low, high, (high - low) / tickCount));
  }

  /** For rows and steps, which have no ticks between whole numbers. */
  static Axis counting(String title, int tickCount, long first, long last) {
    double low = (double) (last > first ? first : first - 1);
    double high = (double) (last > first ? last : first + 1);
    double spacing = Math.max(1, (high - low) / tickCount);
    return new Axis(title, low, high, false, roundTicks(low, high, spacing));
  }

  /** Logarithmic where the values are all positive and span more than the given ratio. */
  static Axis logarithmicBeyond(double ratio, String title, int tickCount, double[]... values) {
    DoubleSummaryStatistics range = range(values);
    if (range.getCount() == 0
        || range.getMin() < 1 / LIMIT
        || range.getMax() <= ratio * range.getMin()) {
      return linear(title, tickCount, values);
    }
    double first = Math.log10(range.getMin());
    double last = Math.log10(range.getMax());
    double margin = Math.min(0.05 * (last - first), 1);
    first -= margin;
    last += margin;
    int stride = (int) Math.ceil((last - first) / tickCount);
    int[] digits = 3 * (last - first) <= tickCount + 2 ? new int[] {1, 2, 5} : new int[] {1};
    List<Tick> ticks = new ArrayList<>();
    for (int power = Math.floorDiv((int) Math.floor(first), stride) * stride;
        power <= last;
        power += stride) {
      for (int digit : digits) {
        double position = power + Math.log10(digit);
        if (position >= first && position <= last) {
          ticks.add(tick(BigDecimal.valueOf(digit, -power)));
        }
      }
    }
    return new Axis(title + " (log scale)", Math.pow(10, first), Math.pow(10, last), true, ticks);
  }

  /** One slot for each name, centred on 0, 1, 2 and so on. */
  static Axis categories(List<String> names) {
    List<Tick> ticks = new ArrayList<>();
    for (String name : names) {
      ticks.add(new Tick(ticks.size(), name));
    }
    return new Axis("", -0.6, names.size() - 0.4, false, ticks);
  }

  Axis withTicks(String newTitle, List<Tick> newTicks) {
    return new Axis(newTitle, low, high, logarithmic, newTicks);
  }

  /** Where a value lies: 0 at the low end and 1 at the high end. */
  double fraction(double value) {
    return logarithmic
        ? (Math.log(Math.max(value, 0)) - Math.log(low)) / (Math.log(high) - Math.log(low))
        : (value - low) / (high - low);
  }

  private static DoubleSummaryStatistics range(double[]... values) {
    return Arrays.stream(values)
        .flatMapToDouble(Arrays::stream)
        .filter(value -> Math.abs(value) <= LIMIT)
        .summaryStatistics();
  }

  /** The multiples of 1, 2 or 5 times a power of ten, whichever is nearest to {@code spacing}. */
  private static List<Tick> roundTicks(double low, double high, double spacing) {
    int power = (int) Math.floor(Math.log10(spacing));
    double leading = spacing / Math.pow(10, power);
    int digit = leading < 1.5 ? 1 : leading < 3.2 ? 2 : leading < 7.1 ? 5 : 10;
    BigDecimal step = BigDecimal.valueOf(digit, -power);
    List<Tick> ticks = new ArrayList<>();
    for (BigDecimal value =
            BigDecimal.valueOf(low).divide(step, 0, RoundingMode.CEILING).multiply(step);
        value.doubleValue() <= high;
        value = value.add(step)) {
      ticks.add(tick(value));
    }
    return ticks;
  }

  private static Tick tick(BigDecimal value) {
    return new Tick(value.doubleValue(), Text.number(value));
  }
}

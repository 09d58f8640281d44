package io.gaintrack.internal.report;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One weight's path given all the rows, thinned to what a small plot can show. */
public final class SmoothedPath {
  private static final int MOST_POINTS = 300;
  private static final double Z = 1.96;

  /** A band this many times the size of its weight would only flatten the plot. */
  private static final double WIDEST_IN_SCALE = 100;

  private final String name;
  private final double[] at;
  private final double[] values;
  private final double[] errors;

  /** Each function takes a point, from 0 and below {@code count}, which is at least 1. */
  public SmoothedPath(
      String name,
      int count,
      IntToDoubleFunction row,
      IntToDoubleFunction value,
      IntToDoubleFunction standardError) {
    this.name = name;
    int shown = Math.min(count, MOST_POINTS);
    int[] points =
        IntStream.range(0, shown)
            .map(k -> (int) (k * (count - 1L) / Math.max(shown - 1, 1)))
            .toArray();
    at = Arrays.stream(points).mapToDouble(row).toArray();
    values = Arrays.stream(points).mapToDouble(value).toArray();
    errors = Arrays.stream(points).mapToDouble(standardError).toArray();
  }

  double meanSize() {
    return Arrays.stream(values).map(Math::abs).average().orElseThrow();
  }

  Page.Panel panel(Axis rowAxis) {
    String title = Text.shorten(name, 30);
    double[] lower = edge(-Z);
    double[] upper = edge(Z);
    Axis scale =
        errors[errors.length / 2] < WIDEST_IN_SCALE * meanSize()
            ? Axis.linear("", 4, values, lower, upper)
            : Axis.linear("", 4, values);
    Plot plot =
        new Plot("Smoothed weight of " + title, Page.PANEL, 140, rowAxis, scale)
            .band(Colour.BLUE, at, lower, upper)
            .level(Colour.GREY, 0)
            .line(Colour.BLUE, 1.5, at, values);
    return new Page.Panel(title, Text.number(values[values.length - 1]), plot);
  }

  private double[] edge(double deviations) {
    return IntStream.range(0, at.length)
        .mapToDouble(k -> values[k] + deviations * errors[k])
        .toArray();
  }
}

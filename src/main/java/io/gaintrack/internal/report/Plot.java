package io.gaintrack.internal.report;

import java.util.HashMap;
import java.util.Map;

/**
 * One SVG plot. Marks are drawn in the order they are added; NaN leaves a gap. Numbers are
 * formatted with %s, which ignores the locale.
 */
final class Plot {
  /** Roughly the width of a character of the 12-pixel labels. */
  private static final int CHARACTER = 7;

  private static final int LEGEND_HEIGHT = 24;
  private static final int RIGHT = 14;

  private final String description;
  private final Axis x;
  private final Axis y;
  private final int width;
  private final int height;
  private final int left;
  private final int top;
  private final int innerWidth;
  private final int innerHeight;
  private final StringBuilder marks = new StringBuilder();
  private final StringBuilder legend = new StringBuilder();
  private final Map<Double, Integer> flagsAt = new HashMap<>();

  Plot(String description, int width, int height, Axis x, Axis y) {
    this.description = description;
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
    int longestLabel = y.ticks().stream().mapToInt(tick -> tick.label().length()).max().orElse(0);
    left = 12 + CHARACTER * Math.max(longestLabel, width > 500 ? 6 : 4);
    top = y.title().isEmpty() ? 8 : LEGEND_HEIGHT;
    innerWidth = width - left - RIGHT;
    innerHeight = height - top - (x.title().isEmpty() ? 26 : 42);
  }

  Plot line(Colour colour, double thickness, double[] xs, double[] ys) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      if (!Double.isNaN(ys[i])) {
        boolean starts = i == 0 || Double.isNaN(ys[i - 1]);
        // With round caps, a segment of no length shows a point that has no neighbours.
        path.append(starts ? 'M' + point(xs[i], ys[i]) + "h0" : 'L' + point(xs[i], ys[i]));
      }
    }
    return mark(
        "<path class=\"line\" d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%s\"/>"
            .formatted(path, colour.hex, thickness));
  }

  Plot band(Colour colour, double[] xs, double[] lower, double[] upper) {
    StringBuilder path = new StringBuilder();
    int start = 0;
    for (int end = 0; end <= xs.length; end++) {
      if (end == xs.length || Double.isNaN(lower[end]) || Double.isNaN(upper[end])) {
        for (int i = start; i < end; i++) {
          path.append(i == start ? 'M' : 'L').append(point(xs[i], upper[i]));
        }
        for (int i = end - 1; i >= start; i--) {
          path.append('L').append(point(xs[i], lower[i]));
        }
        start = end + 1;
      }
    }
    return mark(
        "<path class=\"band\" d=\"%s\" fill=\"%s\" opacity=\".2\"/>".formatted(path, colour.hex));
  }

  /** A point with a tooltip. A hollow one asks for caution. */
  Plot dot(Colour colour, double atX, double atY, boolean hollow, String tooltip) {
    return mark(
        ("<circle cx=\"%s\" cy=\"%s\" r=\"3\" fill=\"%s\" stroke=\"%s\" stroke-width=\"1.4\">"
                + "<title>%s</title></circle>")
            .formatted(
                across(atX),
                down(atY),
                hollow ? "#fff" : colour.hex,
                colour.hex,
                Text.escape(tooltip)));
  }

  Plot errorBar(Colour colour, double atX, double atY, double error) {
    if (Double.isNaN(error)) {
      return this;
    }
    return mark(
        "<path class=\"error\" d=\"M%sm-5 0h10m-5 0L%sm-5 0h10\" fill=\"none\" stroke=\"%s\"/>"
            .formatted(point(atX, atY - error), point(atX, atY + error), colour.hex));
  }

  /** A column from the foot of the plot, between two values of x. */
  Plot column(Colour colour, double fromX, double toX, double atY) {
    return mark(
        "<path class=\"column\" d=\"M%sH%sV%sH%sz\" fill=\"%s\"/>"
            .formatted(point(fromX, atY), across(toX), innerHeight, across(fromX), colour.hex));
  }

  /** Text centred just above a point. */
  Plot label(double atX, double atY, String text) {
    return mark(
        "<text x=\"%s\" y=\"%s\" dy=\"-6\" text-anchor=\"middle\">%s</text>"
            .formatted(across(atX), down(atY), Text.escape(text)));
  }

  /** A symbol at the top edge, for a point that has no place on the scale. Those at one x stack. */
  Plot flag(Colour colour, double atX, String symbol, String tooltip) {
    int stacked = flagsAt.merge(across(atX), 1, Integer::sum);
    return mark(
        "<text x=\"%s\" y=\"%s\" text-anchor=\"middle\" font-size=\"15\" fill=\"%s\">%s<title>%s</title></text>"
            .formatted(
                across(atX), 12 * stacked, colour.hex, Text.escape(symbol), Text.escape(tooltip)));
  }

  /** A dashed line across the plot. */
  Plot level(Colour colour, double atY) {
    return mark(
        "<path d=\"M0 %sH%s\" stroke=\"%s\" stroke-dasharray=\"4 4\"/>"
            .formatted(down(atY), innerWidth, colour.hex));
  }

  /** Shades the plot from its left edge up to a value of x. */
  Plot shadeUpTo(double toX) {
    return mark("<path d=\"M0 0H%sV%sH0z\" opacity=\".07\"/>".formatted(across(toX), innerHeight));
  }

  /** Names a line or a column in the legend. */
  Plot key(Colour colour, String name) {
    return key(colour, "", name);
  }

  Plot bandKey(Colour colour, String name) {
    return key(colour, " fill-opacity=\".3\"", name);
  }

  private Plot key(Colour colour, String attributes, String name) {
    legend.append(
        "<tspan dx=\"%s\" fill=\"%s\"%s>■</tspan> %s"
            .formatted(legend.isEmpty() ? 0 : 14, colour.hex, attributes, Text.escape(name)));
    return this;
  }

  String svg() {
    StringBuilder svg = new StringBuilder();
    svg.append(
        ("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %s %s\" role=\"img\""
                + " aria-label=\"%s\" font-family=\"system-ui,sans-serif\" font-size=\"12\""
                + " fill=\"#424a53\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n"
                + "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n")
            .formatted(width, height, Text.escape(description)));
    appendAxes(svg);
    if (!legend.isEmpty()) {
      svg.append(
          "<text x=\"%s\" y=\"14\" text-anchor=\"end\">%s</text>\n"
              .formatted(width - RIGHT, legend));
    }
    // A nested svg clips what lies outside it, and needs no id that is unique in the page.
    svg.append(
        "<svg x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\">\n%s</svg>\n</svg>\n"
            .formatted(left, top, innerWidth, innerHeight, marks));
    return svg.toString();
  }

  private void appendAxes(StringBuilder svg) {
    int foot = top + innerHeight;
    for (Axis.Tick tick : y.ticks()) {
      long at = top + Math.round(down(tick.value()));
      svg.append("<path d=\"M%s %sh%s\" stroke=\"#e6e9ed\"/>".formatted(left, at, innerWidth));
      svg.append(text(left - 6, at + 4, "end", tick.label()));
    }
    long taken = Long.MIN_VALUE;
    for (Axis.Tick tick : x.ticks()) {
      long at = left + Math.round(across(tick.value()));
      long half = (long) CHARACTER * tick.label().length() / 2;
      long centre = Math.max(half, Math.min(at, width - half));
      if (centre - half > taken) {
        svg.append("<path d=\"M%s %sv4\" stroke=\"#8c959f\"/>".formatted(at, foot));
        svg.append(text(centre, foot + 17, "middle", tick.label()));
        taken = centre + half + CHARACTER;
      }
    }
    svg.append("<path d=\"M%s %sh%s\" stroke=\"#8c959f\"/>\n".formatted(left, foot, innerWidth));
    svg.append(text(left + innerWidth / 2, foot + 35, "middle", x.title()));
    svg.append(text(4, 14, "start", y.title()));
  }

  private static String text(long atX, long atY, String anchor, String text) {
    return text.isEmpty()
        ? ""
        : "<text x=\"%s\" y=\"%s\" text-anchor=\"%s\">%s</text>\n"
            .formatted(atX, atY, anchor, Text.escape(text));
  }

  private Plot mark(String element) {
    marks.append(element).append('\n');
    return this;
  }

  private String point(double atX, double atY) {
    return across(atX) + " " + down(atY);
  }

  private double across(double value) {
    return pixels(x.fraction(value), innerWidth);
  }

  private double down(double value) {
    return pixels(1 - y.fraction(value), innerHeight);
  }

  /** To a tenth of a pixel, and never so far outside that a browser gives up on the path. */
  private static double pixels(double fraction, int length) {
    return Math.round(10 * length * Math.clamp(fraction, -20, 20)) / 10.0;
  }
}

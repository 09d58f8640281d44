package io.gaintrack.bench.report;

import java.util.List;

/** The ratios as SVG bars on a logarithmic scale, with a tick at each target. */
public final class RatioPlot {
  private static final int WIDTH = 900;
  private static final int LINE = 20;
  private static final int LABEL_END = 430;
  private static final int PARITY = 530;
  private static final double PIXELS_PER_DOUBLING = 60;

  private RatioPlot() {}

  public static String of(List<RatioRow> rows) {
    var body = new StringBuilder();
    int y = LINE;
    String suite = "";
    for (RatioRow row : rows) {
      if (!row.suite().equals(suite)) {
        suite = row.suite();
        y += LINE + 6;
        body.append(text(LABEL_END, y, "text-anchor='end' font-weight='bold'", suite));
      }
      y += LINE;
      double end = position(row.ratio());
      body.append(text(LABEL_END, y, "text-anchor='end'", row.comparison().label()));
      body.append(
          "<rect x='%.1f' y='%d' width='%.1f' height='13' fill='%s'/>\n"
              .formatted(
                  Math.min(PARITY, end),
                  y - 11,
                  Math.abs(end - PARITY),
                  row.missed() ? "#d55e00" : "#0072b2"));
      body.append(text(WIDTH - 10, y, "text-anchor='end'", "%,.2f×".formatted(row.ratio())));
      if (row.comparison().target() > 0) {
        body.append(
            "<path d='M%.1f %dv17' stroke='#000' stroke-width='2'/>\n"
                .formatted(position(row.comparison().target()), y - 13));
      }
    }
    var grid = new StringBuilder();
    for (double ratio : new double[] {0.5, 1, 2, 4, 8, 16}) {
      grid.append(
          "<path d='M%.1f %dV%d' stroke='#ccc'/>\n".formatted(position(ratio), LINE + 5, y + 6));
      grid.append(
          text(
              position(ratio), LINE, "text-anchor='middle'", ratio < 1 ? "½×" : (int) ratio + "×"));
    }
    return "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12'>\n"
            .formatted(WIDTH, y + LINE)
        + "<rect width='100%' height='100%' fill='#fff'/>\n"
        + text(
            LABEL_END,
            LINE,
            "text-anchor='end'",
            "Times faster than the baseline; a tick marks the target")
        + grid
        + body
        + "</svg>\n";
  }

  private static double position(double ratio) {
    return Math.clamp(
        PARITY + PIXELS_PER_DOUBLING * Math.log(ratio) / Math.log(2), LABEL_END + 10, WIDTH - 80);
  }

  private static String text(double x, int y, String attributes, String content) {
    return "<text x='%.1f' y='%d' %s>%s</text>\n"
        .formatted(x, y, attributes, content.replace("&", "&amp;").replace("<", "&lt;"));
  }
}

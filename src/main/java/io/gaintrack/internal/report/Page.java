package io.gaintrack.internal.report;

import java.util.List;
import java.util.Map;

/** One self-contained HTML page. Every string it is given is text, never markup. */
final class Page {
  /** The width of a plot across the page, and of one in a grid, in SVG units. */
  static final int WIDE = 960;

  static final int PANEL = 308;

  /** One cell of a grid of plots. */
  record Panel(String title, String detail, Plot plot) {}

  private static final String STYLE =
      """
      body{margin:0 auto;padding:24px 20px 48px;max-width:960px;background:#fff;color:#1f2328;
        font:15px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
      h1{font-size:26px;line-height:1.25;margin:0}
      h2{font-size:18px;margin:36px 0 0;padding-top:14px;border-top:1px solid #d8dee4}
      p{margin:4px 0 12px;color:#57606a}
      .warning{padding:8px 12px;border-left:4px solid #e69f00;background:#fff8e6;color:inherit}
      dl{display:flex;flex-wrap:wrap;gap:10px;margin:16px 0}
      dl div{flex:1 1 auto;padding:8px 14px;border-radius:6px;background:#f3f5f7}
      dt{font-size:13px;color:#57606a}
      dd{margin:0;font-size:21px;font-weight:600;white-space:nowrap}
      figure{margin:0;min-width:0;break-inside:avoid}
      figure>svg{display:block;width:100%}
      .wide{overflow-x:auto}
      .wide>svg{min-width:640px}
      .grid{display:grid;grid-template-columns:repeat(auto-fill,minmax(260px,1fr));gap:14px 18px}
      figcaption{display:flex;gap:8px;justify-content:space-between;font-size:14px;white-space:nowrap}
      figcaption b{overflow:hidden;text-overflow:ellipsis}
      figcaption span{color:#57606a;padding-right:14px}
      details{margin-top:14px;overflow-x:auto}
      summary{cursor:pointer;color:#0072b2}
      table{border-collapse:collapse;margin-top:8px;font-variant-numeric:tabular-nums}
      th,td{padding:3px 14px;text-align:right;border-bottom:1px solid #e6e9ed;white-space:nowrap}
      th:first-child,td:first-child{text-align:left;padding-left:0;white-space:normal;min-width:6em}
      """;

  private final StringBuilder html = new StringBuilder();

  Page(String title, String subtitle) {
    html.append(
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8"/>
        <meta name="viewport" content="width=device-width,initial-scale=1"/>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
        <meta name="generator" content="gaintrack"/>
        """);
    element("title", title);
    html.append("<style>\n").append(STYLE).append("</style>\n</head>\n<body>\n");
    element("h1", title);
    element("p", subtitle);
  }

  void tiles(Map<String, String> figures) {
    html.append("<dl>\n");
    figures.forEach(
        (name, value) -> {
          html.append("<div>");
          element("dt", name);
          element("dd", value);
          html.append("</div>");
        });
    html.append("</dl>\n");
  }

  void warning(String text) {
    html.append("<p class=\"warning\">").append(Text.escape(text)).append("</p>\n");
  }

  void section(String heading, String explanation) {
    element("h2", heading);
    element("p", explanation);
  }

  void plot(Plot plot) {
    html.append("<figure class=\"wide\">").append(plot.svg()).append("</figure>\n");
  }

  void grid(List<Panel> panels) {
    html.append("<div class=\"grid\">\n");
    for (Panel panel : panels) {
      html.append("<figure><figcaption>");
      element("b", panel.title());
      element("span", panel.detail());
      html.append("</figcaption>").append(panel.plot().svg()).append("</figure>\n");
    }
    html.append("</div>\n");
  }

  /** A table that folds away under its caption, and starts folded if it is long. */
  void table(String caption, List<String> header, List<List<String>> rows) {
    html.append(rows.size() <= 24 ? "<details open=\"\">" : "<details>");
    element("summary", caption);
    html.append("<table>\n");
    row("th", header);
    rows.forEach(cells -> row("td", cells));
    html.append("</table></details>\n");
  }

  String html() {
    return html + "</body>\n</html>\n";
  }

  private void row(String tag, List<String> cells) {
    html.append("<tr>");
    cells.forEach(cell -> element(tag, cell));
    html.append("</tr>\n");
  }

  private void element(String tag, String text) {
    html.append('<').append(tag).append('>').append(Text.escape(text));
    html.append("</").append(tag).append('>');
  }
}

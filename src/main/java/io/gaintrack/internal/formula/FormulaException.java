package io.gaintrack.internal.formula;

/** A formula that cannot be read. The message shows the text with a caret under the cause. */
public final class FormulaException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private static final int CONTEXT = 60;

  FormulaException(String problem, String text, int position) {
    super(
        "formula, character "
            + (text.codePointCount(0, position) + 1)
            + ": "
            + problem
            + "\n"
            + excerpt(text, position));
  }

  private static String excerpt(String text, int position) {
    int from = Math.max(0, position - CONTEXT);
    int to = Math.min(text.length(), position + CONTEXT);
    String before = (from > 0 ? "  ..." : "  ") + text.substring(from, position);
    String line = before + text.substring(position, to) + (to < text.length() ? "..." : "");
    return line.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ")
        + "\n"
        + " ".repeat(before.codePointCount(0, before.length()))
        + "^";
  }
}

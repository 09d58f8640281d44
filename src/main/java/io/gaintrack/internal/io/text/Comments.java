package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.Records;

/** The marks that start a comment: "#" in most programs, "%" in MATLAB's, and "//". */
final class Comments {
  private Comments() {}

  /** Whether the record starts with a mark, even one that may be part of a name, as in "%CPU". */
  static boolean isPossible(Records record) {
    byte first = record.initial(0);
    return (first == '#' || first == '%' || first == '/')
        && ColumnNames.commentMarkLength(record.text(0)) > 0
        // A spreadsheet's #DIV/0! or #NAME? is no comment.
        && !record.text(0).matches("#[A-Z/0]+[!?]|#N/A");
  }

  /** Whether the record starts with a mark that stands apart. */
  static boolean isMarked(Records record) {
    if (!isPossible(record)) {
      return false;
    }
    String first = record.text(0);
    int length = ColumnNames.commentMarkLength(first);
    return length == first.length() || Character.isWhitespace(first.charAt(length));
  }

  /** Whether it is a comment in any table. "% of sales" may label a row, and "//" be no value. */
  static boolean isCertain(Records record) {
    return record.initial(0) == '#' && !record.isQuoted(0) && isMarked(record);
  }
}

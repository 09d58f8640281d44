package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.cell.PlainNumber;
import java.util.ArrayList;
import java.util.List;

/** The marks that start a comment: "#" in most programs, "%" in MATLAB's, and "//". */
final class Comments {
  private static final String OTHER_SIGNS = "#%/;!*@'>-";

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

  /** Whether the first cell is the mark of a rarer program, such as ";" or "!", and so no name. */
  static boolean startsWithOtherMark(Records record) {
    return OTHER_SIGNS.indexOf(record.initial(0)) >= 0
        && record.text(0).chars().allMatch(sign -> OTHER_SIGNS.indexOf(sign) >= 0)
        && !record.text(0).equals("-");
  }

  /** The words of a marked comment, if it has two or more and none starts like a number. */
  static List<String> names(Records comment) {
    List<String> names = new ArrayList<>();
    for (int cell = 0; cell < comment.filledCount(); cell++) {
      String text = comment.text(cell);
      String name = cell == 0 ? text.substring(ColumnNames.commentMarkLength(text)).strip() : text;
      if (!name.isEmpty() && PlainNumber.isDigit(name.charAt(0))) {
        return List.of();
      }
      if (!name.isEmpty()) {
        names.add(name);
      }
    }
    return names.size() < 2 ? List.of() : names;
  }

  /** Whether it is a comment in any table. "% of sales" may label a row, and "//" be no value. */
  static boolean isCertain(Records record) {
    return record.initial(0) == '#' && !record.isQuoted(0) && isMarked(record);
  }
}

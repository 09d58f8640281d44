package io.gaintrack.internal.io.text;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.cell.TypedNumber;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one file, which all have the same decimal mark. */
final class NumberReader {
  private final Records record;
  private final Delimiter delimiter;
  private final Consumer<String> notes;
  private @Nullable DecimalMark mark;

  /** With no mark given, the first number that has a point or a comma settles it. */
  NumberReader(
      Records record, @Nullable DecimalMark mark, Delimiter delimiter, Consumer<String> notes) {
    this.record = record;
    this.delimiter = delimiter;
    this.notes = notes;
    if (mark != null) {
      settle(mark);
    }
  }

  private void settle(DecimalMark found) {
    mark = found;
    record.setDecimalMark(found.symbol);
  }

  /** The value, or NaN if it is no number under this file's decimal mark. */
  double typed(TypedNumber number) {
    if (mark == null) {
      DecimalMark implied = number.isAmbiguous() ? customary(number) : number.impliedMark();
      if (implied != null) {
        settle(implied);
      }
    }
    return number.value(mark == null ? DecimalMark.POINT : mark);
  }

  /** The mark that goes with the delimiter, for a file whose numbers do not tell. */
  private DecimalMark customary(TypedNumber number) {
    boolean hasComma = number.body().indexOf(',') >= 0;
    if (hasComma && delimiter != Delimiter.SEMICOLON && delimiter != Delimiter.COMMA) {
      throw new InputException(
          record.place(),
          "the comma in "
              + quote(number.body())
              + " may start a fraction (--decimal comma) or group thousands (--decimal point)");
    }
    DecimalMark usual =
        hasComma && delimiter == Delimiter.SEMICOLON ? DecimalMark.COMMA : DecimalMark.POINT;
    if (hasComma || delimiter == Delimiter.SEMICOLON) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "%s: %s is read as %s; if that is wrong, give --decimal %s",
              record.place(),
              quote(number.body()),
              Math.abs(number.value(usual)),
              usual == DecimalMark.POINT ? "comma" : "point"));
    }
    return usual;
  }
}

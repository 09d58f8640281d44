package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.TableFormat.IndexRange;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.internal.model.NumberedNames;
import io.gaintrack.track.Tracker;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/** Finds a model's columns in a table. */
public final class TableColumns {
  private TableColumns() {}

  /** Refuses a feature that is given twice, or is the target. */
  public static Columns of(Table table, int target, int[] features) {
    var taken = new BitSet();
    for (int feature : features) {
      if (feature == target || taken.get(feature)) {
        String name = quote(table.names().get(feature));
        throw new InputException(
            table.name(),
            feature == target
                ? name + " cannot be both target and feature; --lags adds its earlier values"
                : name + " is given twice as a feature");
      }
      taken.set(feature);
    }

    return new Columns(table.names(), target, features);
  }

  /** The same columns in another table: by name, or by position if either table has no header. */
  public static Columns in(
      Table table, Columns known, boolean needsTarget, Consumer<String> notes) {
    List<String> names = known.names();
    boolean unnamed = names instanceof NumberedNames || table.names() instanceof NumberedNames;
    if (unnamed) {
      nameByPosition(table, known, needsTarget, notes);
      if (table.names().size() == names.size()) {
        return of(table, known.target(), known.features());
      }
    }
    int[] found = known.stream().mapToInt(table::named).toArray();
    String target = known.targetName();
    return of(table, needsTarget ? table.named(target) : table.find(target), found);
  }

  private static void nameByPosition(
      Table table, Columns known, boolean needsTarget, Consumer<String> notes) {
    List<String> names = known.names();
    int width = table.names().size();
    if (width == names.size()) {
      if (!(names instanceof NumberedNames && table.names() instanceof NumberedNames)) {
        notes.accept("only one of the model's table and this has a header, so positions are used");
      }
      table.rename(names);
    } else if (width == names.size() - 1 && !needsTarget) {
      notes.accept("the table is one column short, so it is taken to lack the target");
      List<String> others = new ArrayList<>(names);
      others.remove(known.target());
      table.rename(others);
    } else {
      throw new InputException(
          table.name(),
          "it has %s columns and the model's table had %s; without a header on both, they must agree"
              .formatted(width, names.size()));
    }
  }

  public static Columns of(Tracker tracker) {
    return Columns.of(tracker.target(), tracker.features());
  }

  /** The format, with the tokens and LIBSVM indices of the model's earlier tables. */
  public static TableFormat format(Columns known, TableFormat given) {
    return given.with(
        known.missing(),
        known.names() instanceof NumberedNames names && names.isLibsvm()
            ? new IndexRange(names.first(), names.last())
            : null);
  }
}

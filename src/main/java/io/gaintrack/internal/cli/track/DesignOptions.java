package io.gaintrack.internal.cli.track;

import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.LibsvmTable;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.internal.model.NumberedNames;
import io.gaintrack.track.Tracker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what is predicted from what. */
final class DesignOptions {
  /** Columns that more often label the rows than explain them. pandas writes the first two. */
  private static final Set<String> LABELS =
      Set.of(
          "column1",
          "unnamed: 0",
          "index",
          "id",
          "date",
          "time",
          "datetime",
          "timestamp",
          "datum",
          "zeit",
          "fecha");

  @Option(
      names = "--target",
      paramLabel = "COL",
      description = "The column to predict, by name or 1-based position.")
  private @Nullable String target;

  @Option(
      names = "--features",
      paramLabel = "A,B",
      description = "The columns to predict from (default: all other numeric columns).")
  private @Nullable List<String> features;

  @Option(names = "--ignore", paramLabel = "A,B", description = "Columns to leave out.")
  private List<String> ignored = new ArrayList<>();

  @Option(
      names = "--lags",
      paramLabel = "K",
      description = "Also predict from the last K values of the target and the features.")
  private @Nullable Integer lags;

  @Option(names = "--no-intercept", description = "Leave out the constant input.")
  private boolean noIntercept;

  @Option(
      names = "--standardize",
      description = "Scale each input by its running mean and deviation; auto has no need of it.")
  private boolean standardize;

  /** The names that the table's header should hold. */
  List<String> expectedNames() {
    return target == null ? List.of() : List.of(target);
  }

  /**
   * The columns of a new model.
   *
   * @param others those with another role, which are no features. The time is none unless named as
   *     one
   */
  Columns columns(Table table, int timeColumn, int[] others, Notes notes) {
    int targetColumn = targetColumn(table);
    var taken = new BitSet();
    IntStream.concat(IntStream.of(targetColumn, timeColumn), Arrays.stream(others))
        .filter(column -> column >= 0)
        .forEach(taken::set);
    if (features == null) {
      leaveOutText(table, taken, notes);
    }
    int[] chosen =
        Arrays.stream(table.features(features, ignored, taken.stream().toArray()))
            .filter(column -> Arrays.stream(others).noneMatch(other -> other == column))
            .toArray();
    if (features == null) {
      noteLabels(table, chosen, notes);
    }
    return TableColumns.of(table, targetColumn, chosen);
  }

  Tracker.Builder builder(Columns columns) {
    return Tracker.builder(columns.targetName(), columns)
        .lags(lags == null ? 0 : lags)
        .intercept(!noIntercept)
        .standardize(standardize);
  }

  private void leaveOutText(Table table, BitSet taken, Notes notes) {
    Arrays.stream(table.columns(ignored)).forEach(taken::set);
    int[] text =
        IntStream.range(0, table.names().size())
            .filter(column -> !taken.get(column) && table.kind(column) == Table.Kind.TEXT)
            .toArray();
    if (text.length > 0) {
      Arrays.stream(text).forEach(taken::set);
      notes.accept(
          "not used as features (dates or text, not numbers): "
              + ColumnNames.listed(Arrays.stream(text).mapToObj(table.names()::get).toList())
              + "; --time takes a date, and --categories takes text");
    }
  }

  private static void noteLabels(Table table, int[] features, Notes notes) {
    if (table.names() instanceof NumberedNames) {
      return;
    }
    boolean numberedByHeader = table.find("column2") == 1;
    List<String> labels =
        Arrays.stream(features)
            .filter(column -> column > 0 || !numberedByHeader)
            .mapToObj(table.names()::get)
            .filter(name -> LABELS.contains(name.toLowerCase(Locale.ROOT)))
            .toList();
    if (!labels.isEmpty()) {
      notes.accept(
          "numeric, and so used as features unless given to --time or --ignore: "
              + ColumnNames.listed(labels));
    }
  }

  private int targetColumn(Table table) {
    if (target != null) {
      return table.column(target);
    }
    if (table instanceof LibsvmTable || table.names().size() == 1) {
      return 0;
    }
    throw new InputException(
        table.name(),
        "give the column to predict with --target: one of " + ColumnNames.listed(table.names()));
  }

  /** The flags that were given and say something other than the saved design does. */
  List<String> conflictsWith(Tracker saved, Table table, Columns columns) {
    List<String> conflicts = new ArrayList<>();
    if (target != null && table.column(target) != columns.target()) {
      conflicts.add("--target");
    }
    var left = new BitSet();
    Arrays.stream(table.columns(ignored)).forEach(left::set);
    if (features != null
        && !Arrays.equals(sorted(table.features(features, ignored)), sorted(columns.features()))) {
      conflicts.add("--features");
    }
    if (Arrays.stream(columns.features()).anyMatch(left::get)) {
      conflicts.add("--ignore");
    }
    if (lags != null && lags != saved.lags()) {
      conflicts.add("--lags");
    }
    if (noIntercept && saved.hasIntercept()) {
      conflicts.add("--no-intercept");
    }
    if (standardize && !saved.standardizes()) {
      conflicts.add("--standardize");
    }
    return conflicts;
  }

  private static int[] sorted(int[] columns) {
    return Arrays.stream(columns).sorted().toArray();
  }
}

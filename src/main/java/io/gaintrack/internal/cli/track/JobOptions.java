package io.gaintrack.internal.cli.track;

import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.internal.model.Design;
import io.gaintrack.track.Tracker;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for forecasts, groups, categories, gaps and the weights of rows. */
final class JobOptions {
  @Option(
      names = "--horizon",
      paramLabel = "H",
      description = "Forecast H rows ahead, from what was known H rows before.")
  private @Nullable Integer horizon;

  @Option(
      names = "--known",
      paramLabel = "A,B",
      description = "Features or categories whose future is known, such as a calendar.")
  private @Nullable List<String> known;

  @Option(
      names = "--by",
      paramLabel = "COL",
      description = "Keep one model for each value of this column.")
  private @Nullable String by;

  @Option(
      names = "--categories",
      paramLabel = "A,B",
      description = "Columns of text or codes, with a weight for each level.")
  private @Nullable List<String> categories;

  @Option(
      names = "--levels",
      paramLabel = "N",
      description = "The levels of a category beyond which they are hashed (default: 64).")
  private @Nullable Integer levels;

  @Option(names = "--fill", description = "Guess missing features and lags from their past.")
  private boolean fill;

  @Option(
      names = "--row-weight",
      paramLabel = "COL",
      description = "Weights the rows, as inverse variances; at 0 a row is only predicted.")
  private @Nullable String rowWeight;

  boolean hasGroups() {
    return by != null;
  }

  /** The columns that these flags take, which so are no features. */
  int[] columns(Table table) {
    IntStream single = Stream.of(by, rowWeight).filter(Objects::nonNull).mapToInt(table::column);
    return IntStream.concat(
            single, Arrays.stream(table.columns(categories == null ? List.of() : categories)))
        .toArray();
  }

  private static List<String> names(Table table, @Nullable List<String> references) {
    return Arrays.stream(table.columns(references == null ? List.of() : references))
        .mapToObj(table.names()::get)
        .toList();
  }

  private static String name(Table table, String reference) {
    return table.names().get(table.column(reference));
  }

  /** Gives the builder these choices too, and builds a new model. */
  Trackers build(Tracker.Builder builder, Table table, Columns columns) {
    if (horizon != null && horizon < 1) {
      throw new IllegalArgumentException("--horizon must be 1 or more, not " + horizon);
    }
    if (known != null && horizon == null) {
      throw new IllegalArgumentException("--known needs --horizon");
    }
    if (levels != null && categories == null) {
      throw new IllegalArgumentException("--levels needs --categories");
    }
    if (by != null && table.column(by) == columns.target()) {
      throw new IllegalArgumentException("--by cannot name the target");
    }
    columns.setRowWeight(rowWeight == null ? "" : name(table, rowWeight));
    builder
        .horizon(horizon == null ? 0 : horizon)
        .known(names(table, known))
        .categories(names(table, categories))
        .levels(levels == null ? Design.DEFAULT_LEVELS : levels)
        .fill(fill);
    return by == null
        ? new Trackers(builder.build())
        : new Trackers(builder.buildBy(name(table, by)));
  }

  /** The flags that were given and say something other than the saved model does. */
  List<String> conflictsWith(Trackers model, Table table) {
    Tracker saved = model.first();
    Map<String, Boolean> differs = new LinkedHashMap<>();
    differs.put("--horizon", horizon != null && horizon != saved.horizon());
    differs.put("--known", known != null && !sameNames(names(table, known), saved.known(), table));
    differs.put(
        "--by",
        by != null
            && (model.groups() == null || table.column(by) != table.find(model.groups().by())));
    differs.put(
        "--categories",
        categories != null && !sameNames(names(table, categories), saved.categories(), table));
    differs.put("--levels", levels != null && levels != saved.levels());
    differs.put("--fill", fill && !saved.fills());
    differs.put(
        "--row-weight",
        rowWeight != null && table.column(rowWeight) != table.find(model.rowWeight()));
    return differs.keySet().stream().filter(flag -> differs.getOrDefault(flag, false)).toList();
  }

  private static boolean sameNames(List<String> given, List<String> saved, Table table) {
    return Set.copyOf(given).equals(Set.copyOf(names(table, saved)));
  }
}

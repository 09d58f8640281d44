package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.cell.TimeCell;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Looks over the first rows for a column that tells several series apart: one whose values repeat,
 * and that has a key's name, or whose groups each run through the same times in another column.
 */
final class KeySearch {
  private static final int MOST_ROWS = 5000;
  private static final int MOST_COLUMNS = 16;
  private static final Pattern KEY_NAME =
      Pattern.compile(
          "(?i)(.*[_ .])?(id|key|group|series|entity|shop|store|sku|customer|sensor|device|station|site|ticker|symbol|country)");

  private final Table table;

  /** The cells so far of each column that may be a key or a time. */
  private final Map<Integer, List<String>> cells = new LinkedHashMap<>();

  private final List<Integer> candidates = new ArrayList<>();
  private int rows;

  KeySearch(Table table, Trackers model, int target, int time) {
    this.table = table;
    for (int column = 0; column < Math.min(table.names().size(), MOST_COLUMNS); column++) {
      if (column != target) {
        cells.put(column, new ArrayList<>());
        if (model.groups() == null
            && column != time
            && !model.first().categories().contains(table.names().get(column))
            && (table.kind(column) == Table.Kind.TEXT || hasKeyName(column))) {
          candidates.add(column);
        }
      }
    }
  }

  private boolean hasKeyName(int column) {
    return KEY_NAME.matcher(table.names().get(column)).matches();
  }

  /** Takes in the table's current row. */
  void addRow() {
    if (!candidates.isEmpty() && rows < MOST_ROWS) {
      rows++;
      cells.forEach((column, seen) -> seen.add(table.text(column)));
      // Dates repeat too, where a day has many rows.
      if (rows == 1) {
        candidates.removeIf(
            column ->
                table.kind(column) == Table.Kind.TEXT
                    && TimeCell.parse(table.text(column)) != null);
      }
    }
  }

  void tell(Consumer<String> notes) {
    for (int column : candidates) {
      List<String> keys = cells.getOrDefault(column, List.of());
      int groups = Set.copyOf(keys).size();
      if (groups > 1
          && groups <= rows / 3
          && (hasKeyName(column)
              || cells.values().stream().anyMatch(times -> isClock(times, keys)))) {
        notes.accept(
            quote(table.names().get(column))
                + " looks like the key of several series, which are now pooled; --by keeps a model for each");
        return;
      }
    }
  }

  /** Whether the times repeat, but within each group only move on. */
  private static boolean isClock(List<String> times, List<String> keys) {
    Map<String, Integer> order = new HashMap<>();
    Map<String, Integer> latest = new HashMap<>();
    for (int row = 0; row < times.size(); row++) {
      int time = order.computeIfAbsent(times.get(row), _ -> order.size());
      Integer before = latest.put(keys.get(row), time);
      if (before != null && before >= time) {
        return false;
      }
    }
    return 3 * order.size() <= 2 * times.size();
  }
}

package io.gaintrack.internal.cli.filter;

import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Columns of a table. To skip a row would shift time, so a missing value repeats the last one. */
final class TableSignal implements Signal {
  private final String name;
  private final Table table;
  private final int[] columns;
  private final Consumer<String> notes;
  private final double[] held;
  private long rows;
  private boolean ended;
  private long missing;
  private String firstMissing = "";

  /** {@code chosen} came from {@code flag}, and may be empty if one column alone has numbers. */
  TableSignal(String name, Table table, List<String> chosen, String flag, Consumer<String> notes) {
    this.name = name;
    this.table = table;
    this.notes = notes;
    columns =
        chosen.isEmpty()
            ? IntStream.range(0, table.names().size())
                .filter(column -> table.kind(column) == Table.Kind.NUMBERS)
                .toArray()
            : table.columns(chosen);
    if (columns.length == 0 || (chosen.isEmpty() && columns.length > 1)) {
      throw new InputException(
          name, "say with " + flag + " which to use of " + ColumnNames.listed(table.names()));
    }
    held = new double[columns.length];
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> channels() {
    return Arrays.stream(columns).mapToObj(table.names()::get).toList();
  }

  @Override
  public OptionalInt rate() {
    return OptionalInt.empty();
  }

  @Override
  public int read(double[] samples, int offset, int count) throws IOException {
    int frame = 0;
    for (; frame < count && next(); frame++) {
      System.arraycopy(held, 0, samples, (offset + frame) * held.length, held.length);
    }
    return frame;
  }

  private boolean next() throws IOException {
    ended = ended || !table.next();
    if (ended) {
      return false;
    }
    for (int i = 0; i < columns.length; i++) {
      double value = table.number(columns[i]);
      if (!Double.isNaN(value)) {
        held[i] = value;
      } else if (missing++ == 0) {
        firstMissing = table.place();
      }
    }
    rows++;
    return true;
  }

  @Override
  public double progress() throws IOException {
    return ended ? 1 : table.progress();
  }

  @Override
  public long length() throws IOException {
    while (!ended) {
      next();
    }
    if (missing > 0) {
      notes.accept(
          "%,d missing in %s, each taken to repeat the value before it; the first is at %s"
              .formatted(missing, ColumnNames.listed(channels()), firstMissing));
    }
    return rows;
  }

  @Override
  public void close() throws IOException {
    table.close();
  }
}

package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.io.formats.Tables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** All the numeric columns of a table, with their names and the reader's notes. */
@SuppressWarnings("ArrayRecordComponent") // Only its parts are compared.
record Read(List<String> names, double[][] rows, List<String> notes) {
  static final TableFormat DETECT = new TableFormat(null, null, null, null, List.of(), null);

  static Read of(String text, String... expected) {
    return of(text.getBytes(UTF_8), DETECT, expected);
  }

  static Read of(String text, TableFormat format) {
    return of(text.getBytes(UTF_8), format);
  }

  static Read of(byte[] bytes, TableFormat format, String... expected) {
    List<String> notes = new ArrayList<>();
    var stream = new ByteArrayInputStream(bytes);
    try (Table table = Tables.open("t.csv", stream, format, List.of(expected), notes::add)) {
      return all(table, notes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Read of(Path file, TableFormat format) throws IOException {
    List<String> notes = new ArrayList<>();
    try (Table table = Tables.open(file, format, List.of(), notes::add)) {
      return all(table, notes);
    }
  }

  private static Read all(Table table, List<String> notes) throws IOException {
    int[] columns = table.numericColumnsExcept();
    List<double[]> rows = new ArrayList<>();
    while (table.next()) {
      rows.add(new double[columns.length]);
      table.numbers(columns, rows.getLast());
    }
    List<String> names = Arrays.stream(columns).mapToObj(table.names()::get).toList();
    return new Read(names, rows.toArray(double[][]::new), notes);
  }

  /** One column, asked for as a command asks for its target. */
  static double[] column(String text, String reference) {
    var stream = new ByteArrayInputStream(text.getBytes(UTF_8));
    try (Table table = Tables.open("t.csv", stream, DETECT, List.of(reference), _ -> {})) {
      int column = table.column(reference);
      List<Double> values = new ArrayList<>();
      while (table.next()) {
        values.add(table.number(column));
      }
      return values.stream().mapToDouble(value -> value).toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static TableFormat sheet(String name) {
    return new TableFormat(null, null, null, null, List.of(), null, name, false);
  }

  static TableFormat missing(String... tokens) {
    return DETECT.with(List.of(tokens), null);
  }

  String allNotes() {
    return String.join("\n", notes);
  }
}

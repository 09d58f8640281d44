package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.zip.GZIPOutputStream;

/** A random table of known values, written in a random mix of the ways that people save them. */
public final class SavedForms {
  private final Random random;
  private final String delimiter;
  private final boolean blanks;
  private final boolean decimalComma;
  private final boolean grouped;
  private final boolean quoteAll;
  private final String padding;
  private final String trailing;
  private final List<String> lines = new ArrayList<>();

  final boolean header;
  final List<String> names = new ArrayList<>();
  final double[][] values;

  public SavedForms(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    delimiter = pick(",", ",", ";", "\t", "|", " ", "   ");
    blanks = delimiter.startsWith(" ");
    header = !chance(5);
    decimalComma = chance(delimiter.equals(";") ? 2 : 6);
    grouped = chance(5);
    quoteAll = chance(6);
    padding = !blanks && chance(5) ? " " : "";
    trailing = !blanks && chance(6) ? delimiter : "";
    int width = 2 + random.nextInt(5);
    values = new double[3 + random.nextInt(chance(10) ? 3000 : 30)][width];
    for (int column = 0; column < width; column++) {
      names.add(pick("x", "größe", "load (kW)", "a,b;c", "=1+1", "say \"hi\"") + column);
    }
    writeLines(width, random.nextInt(4));
  }

  private void writeLines(int width, int labelKind) {
    if (chance(4)) {
      lines.add(pick("Monthly report", "Plant 7: readings for 2024", "# exported by a logger"));
      lines.addAll(chance(2) ? List.of("") : List.of());
    }
    if (header) {
      lines.add(row(labelKind < 2 ? "label" : null, names));
    }
    for (int t = 0; t < values.length; t++) {
      List<String> cells = new ArrayList<>();
      for (int column = 0; column < width; column++) {
        cells.add(cell(t, column));
      }
      String date = "2024-03-%02d 10:00".formatted(1 + t % 28);
      String place = pick("Bern", "New York", "Zürich, old town", "two\nlines", "O\"Hare");
      lines.add(row(labelKind == 0 ? date : labelKind == 1 ? place : null, cells));
      if (chance(30)) {
        lines.add(blanks ? "  " : String.join(delimiter, Collections.nCopies(width, "")));
      }
    }
    if (chance(4)) {
      lines.addAll(List.of("", "Source: the operator", "All values are provisional"));
    }
  }

  private String cell(int t, int column) {
    if (t > 0 && column > 0 && chance(15)) {
      values[t][column] = Double.NaN;
      return pick(blanks ? "NA" : "", "NaN", "null", "?", "n/a");
    }
    // The first cell has two decimals, so that no file is ambiguous about its decimal mark.
    int decimals = t + column == 0 ? 2 : random.nextInt(5);
    var value = BigDecimal.valueOf(random.nextInt(-30_000, 90_000), decimals);
    values[t][column] = Double.parseDouble(value.toString());
    Locale locale = decimalComma ? Locale.GERMANY : Locale.US;
    return String.format(locale, "%" + (grouped ? "," : "") + "." + decimals + "f", value);
  }

  private String row(String label, List<String> cells) {
    List<String> written = new ArrayList<>(cells);
    if (label != null) {
      written.addFirst(label);
    }
    written.replaceAll(this::quoted);
    return String.join(padding + delimiter + padding, written) + trailing;
  }

  private String quoted(String cell) {
    boolean needed =
        cell.contains(delimiter.substring(0, 1)) || cell.contains("\"") || cell.contains("\n");
    return quoteAll || needed ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  public byte[] bytes() throws IOException {
    String lineEnd = pick("\n", "\r\n", "\r");
    String text = String.join(lineEnd, lines) + (chance(3) ? "" : lineEnd);
    Charset legacy = Charset.forName("windows-1252");
    Charset charset = pick(UTF_8, UTF_8, UTF_8, legacy, UTF_16LE, UTF_16BE, UTF_32LE);
    boolean marked = charset.equals(UTF_32LE) || (!charset.equals(legacy) && chance(2));
    byte[] bytes = ((marked ? "\ufeff" : "") + text).getBytes(charset);
    if (!chance(6)) {
      return bytes;
    }
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write(bytes);
    }
    return packed.toByteArray();
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  @Override
  public String toString() {
    return String.join("\n", lines.subList(0, Math.min(8, lines.size())));
  }
}

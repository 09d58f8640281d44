package io.gaintrack.internal.cli;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Small tables for the tests of track and predict. */
final class Samples {
  static final String HEADER = "a,b,y";

  private Samples() {}

  /** Rows of y = 2a - b + 0.5 + noise, with now and then a missing cell if asked. */
  static List<String> rows(int count, boolean gaps) {
    var random = new Random(7);
    List<String> rows = new ArrayList<>();
    for (int t = 0; t < count; t++) {
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      double y = 2 * a - b + 0.5 + 0.1 * random.nextGaussian();
      rows.add((gaps && t % 37 == 20 ? "NA" : a) + "," + b + "," + (gaps && t % 41 == 30 ? "" : y));
    }
    return rows;
  }

  static String csv(List<String> rows) {
    return HEADER + "\n" + String.join("\n", rows) + "\n";
  }

  static Path write(Path file, List<String> rows) throws IOException {
    return Files.writeString(file, csv(rows));
  }

  static List<NamedCsvRecord> records(String csv) {
    return CsvReader.builder().ofNamedCsvRecord(csv).stream().toList();
  }

  static List<String> column(String csv, String name) {
    return records(csv).stream().map(record -> record.getField(name)).toList();
  }

  /** The words of {@code flags}, and then more arguments, which may hold spaces. */
  static Object[] args(String flags, Object... more) {
    return Stream.concat(Stream.of(flags.strip().split(" +")), Stream.of(more)).toArray();
  }
}

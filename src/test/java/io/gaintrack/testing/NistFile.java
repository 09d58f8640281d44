package io.gaintrack.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * One of NIST's Statistical Reference Datasets for regression.
 *
 * @param table a row for each parameter: any starts, the certified value, its standard deviation
 * @param rows the data, y first
 */
@SuppressWarnings("ArrayRecordComponent")
public record NistFile(Path path, List<String> header, double[][] table, double[][] rows) {
  public static NistFile read(String name) {
    Path path = SharedData.path(name + ".dat");
    try {
      List<String> lines = Files.readAllLines(path);
      List<String> header = lines.subList(0, 60);
      String parameter = "\\s+(B\\d+|b\\d+ =)\\s+(?=[-\\d])";
      return new NistFile(
          path,
          header,
          header.stream()
              .filter(line -> line.matches(parameter + ".*"))
              .map(line -> numbers(line.replaceFirst(parameter, "")))
              .toArray(double[][]::new),
          lines.stream()
              .skip(60)
              .filter(line -> !line.isBlank())
              .map(NistFile::numbers)
              .toArray(double[][]::new));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Start 1 or 2. */
  public double[] start(int number) {
    return column(number - 1);
  }

  public double[] certified() {
    return column(table[0].length - 2);
  }

  public double[] standardErrors() {
    return column(table[0].length - 1);
  }

  public double rss() {
    String label = "Residual Sum of Squares:";
    String line = header.stream().filter(l -> l.startsWith(label)).findFirst().orElseThrow();
    return numbers(line.substring(label.length()))[0];
  }

  /** The least number of digits in which the values agree: NIST's log relative error. */
  public static double digits(double[] actual, double[] certified) {
    double worst = 0;
    for (int i = 0; i < certified.length; i++) {
      worst = Math.max(worst, Math.abs(actual[i] / certified[i] - 1));
    }
    return Double.isNaN(worst) ? 0 : Math.min(15, -Math.log10(worst));
  }

  private double[] column(int index) {
    return Arrays.stream(table).mapToDouble(row -> row[index]).toArray();
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.trim().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }
}

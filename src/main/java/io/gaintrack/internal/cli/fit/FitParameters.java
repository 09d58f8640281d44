package io.gaintrack.internal.cli.fit;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.nonlinear.Fitter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The names, starting values and bounds of a formula's parameters. */
final class FitParameters {
  @Option(
      names = "--start",
      required = true,
      split = ",",
      paramLabel = "NAME=VALUE",
      description = "Each parameter with its starting value.")
  private List<String> starts = new ArrayList<>();

  @Option(
      names = "--bounds",
      split = ",",
      paramLabel = "NAME=LOW:HIGH",
      description = "Keep parameters in a range. Either end may be left empty.")
  private List<String> bounds = new ArrayList<>();

  List<String> names() {
    return List.copyOf(assignments("--start", starts).keySet());
  }

  double[] start() {
    return assignments("--start", starts).values().stream()
        .mapToDouble(text -> number("--start", text))
        .toArray();
  }

  Fitter bound(Fitter fitter) {
    List<String> names = names();
    double[] start = start();
    double[] lower = new double[start.length];
    double[] upper = new double[start.length];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    for (var range : assignments("--bounds", bounds).entrySet()) {
      String subject = "--bounds of " + InputException.quote(range.getKey());
      int j = names.indexOf(range.getKey());
      String[] ends = range.getValue().split(":", -1);
      if (j < 0 || ends.length != 2) {
        throw new IllegalArgumentException(
            subject + (j < 0 ? ": --start has no such parameter" : ": write them as LOW:HIGH"));
      }
      lower[j] = ends[0].isBlank() ? lower[j] : number(subject, ends[0]);
      upper[j] = ends[1].isBlank() ? upper[j] : number(subject, ends[1]);
      if (lower[j] >= upper[j] || start[j] < lower[j] || start[j] > upper[j]) {
        throw new IllegalArgumentException(
            subject + " must have LOW below HIGH, and hold its start, " + start[j]);
      }
    }
    return fitter.withBounds(lower, upper);
  }

  private static Map<String, String> assignments(String flag, List<String> items) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String item : items) {
      String[] sides = item.split("=", 2);
      if (sides.length < 2 || sides[0].isBlank()) {
        throw new IllegalArgumentException(
            flag + " needs a name, = and a value, not " + InputException.quote(item));
      }
      if (values.put(sides[0].strip(), sides[1]) != null) {
        throw new IllegalArgumentException(
            flag + " names " + InputException.quote(sides[0].strip()) + " twice");
      }
    }
    return values;
  }

  private static double number(String subject, String text) {
    // Double.parseDouble alone would also take NaN, 1f and hexadecimal.
    if (text.strip().matches("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?")) {
      double value = Double.parseDouble(text.strip());
      if (Double.isFinite(value)) {
        return value;
      }
    }
    throw new IllegalArgumentException(
        subject + ": " + InputException.quote(text) + " is not a finite number");
  }
}

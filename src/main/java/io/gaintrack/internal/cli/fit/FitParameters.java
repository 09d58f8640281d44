package io.gaintrack.internal.cli.fit;

import io.gaintrack.internal.io.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** What the user has said about a formula's parameters: starting values and bounds. */
final class FitParameters {
  @Option(
      names = "--start",
      split = ",",
      paramLabel = "NAME=VALUE",
      description = "Starting values (default: searched for, from the scales of the data).")
  private List<String> starts = new ArrayList<>();

  @Option(
      names = "--bounds",
      split = ",",
      paramLabel = "NAME=LOW:HIGH",
      description = "Keep parameters in a range. Either end may be left empty.")
  private List<String> bounds = new ArrayList<>();

  /** The names in --start, and then the others in --bounds. */
  List<String> declared() {
    return Stream.concat(
            assignments("--start", starts).keySet().stream(),
            assignments("--bounds", bounds).keySet().stream())
        .distinct()
        .toList();
  }

  /** The flag that declares this parameter. */
  String flagOf(String name) {
    return assignments("--start", starts).containsKey(name) ? "--start" : "--bounds";
  }

  /** The start of each parameter, or NaN where none is given. */
  double[] start(List<String> names) {
    Map<String, String> given = assignments("--start", starts);
    return names.stream()
        .map(given::get)
        .mapToDouble(text -> text == null ? Double.NaN : number("--start", text))
        .toArray();
  }

  /** The lower bounds, and then the upper ones. */
  double[][] bounds(List<String> names) {
    double[] start = start(names);
    double[] lower = new double[start.length];
    double[] upper = new double[start.length];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    for (var range : assignments("--bounds", bounds).entrySet()) {
      String subject = "--bounds of " + InputException.quote(range.getKey());
      int j = names.indexOf(range.getKey());
      String[] ends = range.getValue().split(":", -1);
      if (ends.length != 2) {
        throw new IllegalArgumentException(subject + ": write them as LOW:HIGH");
      }
      lower[j] = ends[0].isBlank() ? lower[j] : number(subject, ends[0]);
      upper[j] = ends[1].isBlank() ? upper[j] : number(subject, ends[1]);
      if (lower[j] >= upper[j] || start[j] < lower[j] || start[j] > upper[j]) {
        throw new IllegalArgumentException(
            subject
                + " must have LOW below HIGH"
                + (Double.isNaN(start[j]) ? "" : ", and hold its start, " + start[j]));
      }
    }
    return new double[][] {lower, upper};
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

package io.gaintrack.internal.cli.track;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Trait;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An estimator's weights by name, with what else its algorithm knows about each. */
public final class WeightSummary {
  private static final int LISTED = 40;

  private final List<String> names;
  private final double[] weights;
  private final double @Nullable [] standardErrors;
  private final double @Nullable [] gains;
  private final boolean @Nullable [] drifting;

  public WeightSummary(Tracker tracker) {
    this(
        tracker.estimator(), tracker.weightNames(), tracker.weightValues(), tracker.standardizes());
  }

  /** With {@code rescaled} weights, the estimator's standard errors are not theirs. */
  public WeightSummary(
      Estimator estimator, List<String> names, double[] weights, boolean rescaled) {
    // The places that no level has taken are left out.
    int[] used =
        names.contains("")
            ? IntStream.range(0, weights.length).filter(i -> !names.get(i).isEmpty()).toArray()
            : null;
    this.names = used == null ? names : Arrays.stream(used).mapToObj(names::get).toList();
    this.weights = pick(weights, used);
    standardErrors =
        rescaled ? null : estimator.standardErrors().map(all -> pick(all, used)).orElse(null);
    gains =
        Catalog.get(estimator.algorithm().name()).has(Trait.LEARNS_GAINS)
            ? pick(estimator.gains(), used)
            : null;
    drifting = estimator.drifting().map(all -> pick(all, used)).orElse(null);
  }

  private static double[] pick(double[] all, int @Nullable [] used) {
    return used == null ? all : Arrays.stream(used).mapToDouble(i -> all[i]).toArray();
  }

  private static boolean[] pick(boolean[] all, int @Nullable [] used) {
    boolean[] picked = used == null ? all : new boolean[used.length];
    for (int i = 0; used != null && i < used.length; i++) {
      picked[i] = all[used[i]];
    }
    return picked;
  }

  /** Such as "k1 (mu 0.001, noise 1.0)". */
  public static String describe(Algorithm algorithm) {
    var text = new StringJoiner(", ", " (", ")").setEmptyValue("");
    algorithm
        .parameters()
        .forEach(
            (name, values) ->
                text.add(
                    values.size() == 1
                        ? name + " " + values.getFirst()
                        : name + " of " + values.size() + " values"));
    return algorithm.name() + text;
  }

  public void addTo(Map<String, Object> json) {
    json.put("weights", byName(weights));
    if (standardErrors != null) {
      json.put("standardErrors", byName(standardErrors));
    }
    if (gains != null) {
      json.put("gains", byName(gains));
    }
    if (drifting != null) {
      json.put("drifting", namesWhere(drifting));
    }
  }

  private List<String> namesWhere(boolean[] flags) {
    return IntStream.range(0, flags.length).filter(i -> flags[i]).mapToObj(names::get).toList();
  }

  /** A view, since a copy of millions of names would not fit the heap. */
  private Map<String, Double> byName(double[] values) {
    return new AbstractMap<>() {
      @Override
      public Set<Entry<String, Double>> entrySet() {
        return new AbstractSet<>() {
          @Override
          public Iterator<Entry<String, Double>> iterator() {
            return IntStream.range(0, values.length)
                .mapToObj(i -> Map.entry(names.get(i), values[i]))
                .iterator();
          }

          @Override
          public int size() {
            return values.length;
          }
        };
      }
    };
  }

  public void writeTo(RowWriter csv) throws IOException {
    csv.text("input").text("weight").endRow();
    for (int i = 0; i < weights.length; i++) {
      csv.text(names.get(i)).number(weights[i]).endRow();
    }
  }

  public void print(PrintWriter out) {
    var table = new TextTable();
    table.add(row("input", "weight", "standard error", "gain", "over time"));
    for (int i : listed()) {
      table.add(
          row(
              names.get(i),
              TextTable.number(weights[i]),
              standardErrors == null ? "" : standardError(standardErrors[i]),
              gains == null ? "" : TextTable.number(gains[i]),
              drifting != null && drifting[i] ? "drifting" : "steady"));
    }
    table.print(out);
    if (weights.length > LISTED) {
      out.printf("These are the %d largest of %,d; --json has them all.%n", LISTED, weights.length);
    }
    if (weights.length > LISTED && drifting != null) {
      List<String> drifters = namesWhere(drifting);
      out.printf("Drifting: %s.%n", drifters.isEmpty() ? "none" : ColumnNames.listed(drifters));
    }
  }

  private static String standardError(double value) {
    return Double.isInfinite(value) ? "unidentified" : TextTable.number(value);
  }

  private List<String> row(String name, String weight, String error, String gain, String drift) {
    List<String> cells = new ArrayList<>(List.of(name, weight));
    if (standardErrors != null) {
      cells.add(error);
    }
    if (gains != null) {
      cells.add(gain);
    }
    if (drifting != null) {
      cells.add(drift);
    }
    return cells;
  }

  /** The largest weights, in the order of their columns. */
  private List<Integer> listed() {
    var largest = new PriorityQueue<Integer>(Comparator.comparingDouble(i -> Math.abs(weights[i])));
    for (int i = 0; i < weights.length; i++) {
      if (largest.size() < LISTED) {
        largest.add(i);
      } else if (Math.abs(weights[i]) > Math.abs(weights[largest.element()])) {
        largest.remove();
        largest.add(i);
      }
    }
    return largest.stream().sorted().toList();
  }
}

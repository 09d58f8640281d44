package io.gaintrack.internal.report;

import io.gaintrack.internal.report.WeightHistory.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Records a run of {@code track} row by row, and writes its page. Neither the memory nor the page
 * grows with the rows. Not thread-safe.
 */
public final class TrackReport {
  private static final int PLOTTED_WEIGHTS = 24;
  private static final int LISTED_WEIGHTS = 200;
  private static final int NAME_LENGTH = 80;

  private List<String> weightNames;
  private int horizon;
  private List<SmoothedPath> smoothed = List.of();
  private final Map<String, List<List<String>>> tables = new LinkedHashMap<>();
  private final RowHistory rows = new RowHistory();
  private final WeightHistory weights;

  /** {@code weights} returns a new array of the current weights, in the order of their names. */
  public TrackReport(List<String> weightNames, Supplier<double[]> weights) {
    this.weightNames = weightNames;
    this.weights = new WeightHistory(weightNames.size(), weights);
  }

  /** Records a predicted row, once it has been learned from. Rows come in rising order. */
  public void add(PredictedRow row) {
    rows.add(row);
    weights.afterRow(row.number());
  }

  /** Says that each forecast was made this many rows before its own. */
  public void setHorizon(int horizon) {
    this.horizon = horizon;
  }

  /** Gives the weights' names as they are by now. One that is empty is not in use. */
  public void rename(List<String> names) {
    weightNames = names;
  }

  /** Gives each weight's path given all the rows. */
  public void setSmoothed(List<SmoothedPath> paths) {
    smoothed = paths;
  }

  /** Adds a table, whose first row is its header. */
  public void addTable(String caption, List<List<String>> rows) {
    tables.put(caption, rows);
  }

  private int weightCount() {
    return (int) weightNames.stream().filter(name -> !name.isEmpty()).count();
  }

  /** The page for the rows so far, headed by the given figures and warnings. */
  public String html(
      String source,
      String targetName,
      String algorithm,
      Map<String, ? extends Number> figures,
      List<String> notes) {
    String target = Text.shorten(targetName, NAME_LENGTH);
    Page page =
        new Page(
            "Tracking " + target,
            Text.shorten(source, 200)
                + " · "
                + Text.shorten(algorithm, 200)
                + (weightNames.isEmpty() ? "" : " · " + Text.count(weightCount(), "weight")));
    Map<String, String> tiles = new LinkedHashMap<>();
    figures.forEach((name, value) -> tiles.put(name, Text.number(value.doubleValue())));
    page.tiles(tiles);
    notes.forEach(page::warning);
    if (rows.spans().isEmpty()) {
      page.warning("No row was predicted, so there is nothing to plot.");
    } else {
      addPredictions(page, Text.shorten(target, 40));
      addErrors(page);
      if (!weightNames.isEmpty()) {
        addWeights(page);
      }
      if (!smoothed.isEmpty()) {
        addSmoothed(page);
      }
    }
    tables.forEach(
        (caption, cells) -> page.table(caption, cells.getFirst(), cells.subList(1, cells.size())));
    return page.html();
  }

  private void addPredictions(Page page, String target) {
    List<Span> spans = rows.spans();
    Span all = rows.merged(0, spans.size());
    String explanation =
        horizon > 0
            ? "Each row is forecast from what was known "
                + Text.count(horizon, "row")
                + " before it."
            : "Each row is predicted before its target is learned from.";
    if (spans.getFirst().rows() > 1) {
      explanation += " A point is the mean of " + Text.count(spans.getFirst().rows(), "row") + ".";
    }
    if (!Double.isNaN(all.covered.value())) {
      explanation +=
          " Over the whole run, the 95% interval held "
              + Text.number(100 * all.covered.value(), 3)
              + "% of the targets.";
    }
    page.section("Prediction against target", explanation);
    page.plot(predictionPlot(target, spans));
    if (all.rows() > 2 * RowHistory.RECENT_ROWS) {
      page.section(
          "The last " + RowHistory.RECENT_ROWS + " rows", "Row by row, with no averaging.");
      page.plot(predictionPlot(target, rows.recent()));
    }
  }

  private static Plot predictionPlot(String targetName, List<Span> spans) {
    double[] at = each(spans, Span::middleRow);
    double[] target = each(spans, span -> span.target.value());
    double[] prediction = each(spans, span -> span.prediction.value());
    double[] lower = each(spans, span -> span.lower.value());
    double[] upper = each(spans, span -> span.upper.value());
    double[] lowest = each(spans, Span::lowestTarget);
    double[] highest = each(spans, Span::highestTarget);
    boolean hasInterval = anyPresent(lower);
    boolean showRange = !hasInterval && spans.getFirst().rows() > 1;
    double[] targets =
        showRange
            ? DoubleStream.concat(Arrays.stream(lowest), Arrays.stream(highest)).toArray()
            : target;
    Axis values =
        Axis.linear(
            targetName,
            6,
            targets,
            near(targets, prediction),
            near(targets, lower),
            near(targets, upper));
    Plot plot = new Plot("Prediction against target", Page.WIDE, 320, rowAxis(spans, 8), values);
    plot.key(Colour.BLACK, "target").key(Colour.VERMILION, "prediction");
    if (hasInterval) {
      plot.band(Colour.VERMILION, at, lower, upper).bandKey(Colour.VERMILION, "95% interval");
    } else if (showRange) {
      plot.band(Colour.GREY, at, lowest, highest).bandKey(Colour.GREY, "range of the targets");
    }
    return plot.line(Colour.BLACK, 1.6, at, target).line(Colour.VERMILION, 1.2, at, prediction);
  }

  private void addErrors(Page page) {
    List<Span> spans = rows.spans();
    int window = Math.min(spans.size(), Math.max(5, spans.size() / 25));
    List<Span> windows =
        IntStream.rangeClosed(window, spans.size())
            .mapToObj(end -> rows.merged(end - window, end))
            .toList();
    double[] at = each(windows, Span::lastRow);
    double[] error = each(windows, span -> Math.sqrt(span.squaredError.value()));
    double[] baseline = each(windows, span -> Math.sqrt(span.squaredBaselineError.value()));
    page.section(
        "Rolling error",
        "Root mean squared error over the last "
            + Text.count(windows.getFirst().rows(), "row")
            + ". The baseline repeats the "
            + (horizon > 1 ? "target of " + horizon + " rows before" : "previous target")
            + ": the model helps where it lies below.");
    Axis values = Axis.logarithmicBeyond(20, "RMSE", 5, error, baseline);
    page.plot(
        new Plot("Rolling error", Page.WIDE, 260, rowAxis(spans, 8), values)
            .line(Colour.GREY, 1.6, at, baseline)
            .line(Colour.VERMILION, 1.8, at, error)
            .key(Colour.VERMILION, "model")
            .key(Colour.GREY, "baseline"));
  }

  private void addWeights(Page page) {
    List<Snapshot> snapshots = weights.upToNow();
    double[] at = each(snapshots, snapshot -> (double) snapshot.row);
    Axis rowAxis = rowAxis(rows.spans(), 3);
    rowAxis = rowAxis.withTicks("", rowAxis.ticks());
    List<Page.Panel> panels = new ArrayList<>();
    List<List<String>> table = new ArrayList<>();
    for (int i : shown(snapshots, PLOTTED_WEIGHTS)) {
      double[] path = each(snapshots, snapshot -> snapshot.weights[i]);
      String name = Text.shorten(weightNames.get(i), 30);
      // The first twentieth can swing widely enough to flatten all the rest.
      Axis values = Axis.linear("", 4, Arrays.copyOfRange(path, path.length / 20, path.length));
      Plot plot =
          new Plot("Weight of " + name, Page.PANEL, 140, rowAxis, values)
              .level(Colour.GREY, 0)
              .line(Colour.BLUE, 1.5, at, path);
      panels.add(new Page.Panel(name, Text.number(path[path.length - 1]), plot));
    }
    for (int i : shown(snapshots, LISTED_WEIGHTS)) {
      double[] path = each(snapshots, snapshot -> snapshot.weights[i]);
      table.add(
          List.of(
              Text.shorten(weightNames.get(i), NAME_LENGTH),
              Text.number(path[path.length - 1], 6),
              Text.number(Arrays.stream(path).average().orElseThrow())));
    }
    page.section(
        "Weights over time",
        selection(panels.size())
            + ", each on its own scale, with its final value. A weight's size depends on the units"
            + " of its column.");
    page.grid(panels);
    page.table(selection(table.size()), List.of("Weight", "Final", "Mean over the run"), table);
  }

  private void addSmoothed(Page page) {
    Stream<SmoothedPath> shown =
        smoothed.size() <= PLOTTED_WEIGHTS
            ? smoothed.stream()
            : smoothed.stream()
                .sorted(Comparator.comparingDouble(SmoothedPath::meanSize).reversed())
                .limit(PLOTTED_WEIGHTS);
    Axis axis = rowAxis(rows.spans(), 3);
    List<Page.Panel> panels =
        shown.map(path -> path.panel(axis.withTicks("", axis.ticks()))).toList();
    page.section(
        "Smoothed weights",
        selection(panels.size())
            + " given all the rows, with a 95% band. Later rows have shaped these paths, so they"
            + " are not predictions, and no score uses them.");
    page.grid(panels);
  }

  /** All the weights in the order of the columns if they fit, or else the largest. */
  private List<Integer> shown(List<Snapshot> snapshots, int room) {
    Stream<Integer> chosen =
        weightCount() <= room
            ? IntStream.range(0, weightNames.size()).boxed()
            : WeightHistory.largest(snapshots, room).stream();
    return chosen.filter(i -> !weightNames.get(i).isEmpty()).toList();
  }

  private String selection(int shown) {
    return shown == weightCount()
        ? "Every weight"
        : "The "
            + shown
            + " of "
            + Text.count(weightCount())
            + " weights that were largest on average";
  }

  /** Row numbers, or the rows' own times if they have them. */
  private static Axis rowAxis(List<Span> spans, int tickCount) {
    Axis axis =
        Axis.counting("row", tickCount, spans.getFirst().firstRow(), spans.getLast().lastRow());
    List<Axis.Tick> times = new ArrayList<>();
    int count = Math.min(spans.size(), tickCount * 3 / 4);
    for (int i = 0; i < count; i++) {
      Span span = spans.get((2 * i + 1) * spans.size() / (2 * count));
      String time = span.firstTime();
      if (time != null && !time.isBlank()) {
        times.add(new Axis.Tick(span.firstRow(), Text.shorten(time, 25)));
      }
    }
    return times.isEmpty() ? axis : axis.withTicks("", times);
  }

  /**
   * The values that may widen the targets' scale. The first twentieth, and any further from the
   * targets than those are from each other, would flatten the plot.
   */
  private static double[] near(double[] targets, double[] values) {
    DoubleSummaryStatistics range =
        Arrays.stream(targets).filter(Double::isFinite).summaryStatistics();
    double reach = range.getMax() - range.getMin();
    return Arrays.stream(values)
        .skip(values.length / 20)
        .filter(
            value ->
                !(reach > 0)
                    || (range.getMin() - reach <= value && value <= range.getMax() + reach))
        .toArray();
  }

  private static boolean anyPresent(double[] values) {
    return Arrays.stream(values).anyMatch(value -> !Double.isNaN(value));
  }

  private static <T> double[] each(List<T> items, ToDoubleFunction<T> figure) {
    return items.stream().mapToDouble(figure).toArray();
  }
}

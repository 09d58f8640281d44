package io.gaintrack.internal.cli.fit;

import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.StandardOutput;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.cli.options.Choices;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import io.gaintrack.nonlinear.Fit;
import io.gaintrack.nonlinear.Fitter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gaintrack fit}. */
@Command(
    name = "fit",
    description = "Fits the parameters of a formula to a table, by least squares.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  gaintrack fit data.csv --target y --model 'b1*(1-exp(-b2*x))' \\",
      "      --start b1=500,b2=1e-4"
    })
public final class FitCommand implements Callable<Integer> {
  private enum Method {
    AUTO,
    GAUSS_NEWTON,
    EKF
  }

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  private Path file;

  @Option(
      names = "--target",
      paramLabel = "COL",
      description = "The column to fit, or a formula over columns such as 'log(y)'.")
  private @Nullable String target;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "FORMULA",
      description =
          "Columns and parameters with + - * / ^ exp log sqrt sin cos tan atan abs pi. Put an"
              + " unusual column name in `backticks`. 'y = ...' also names the target.")
  private String model = "";

  @Mixin private FitParameters parameters;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "auto (default), gauss-newton or ekf.")
  private String methodName = "auto";

  @Option(
      names = {"--iterations", "--cycles"},
      paramLabel = "N",
      description = "The most Gauss-Newton steps (2000) or EKF cycles (up to 5000) in a run.")
  private @Nullable Integer iterations;

  @Option(
      names = "--lambda",
      paramLabel = "L",
      description = "ekf: a constant discount for each row, up to 1 (default: it rises to 1).")
  private @Nullable Double lambda;

  @Option(
      names = "--delta",
      paramLabel = "D",
      description = "ekf: start from H = D*I (default: scaled to each parameter's effect).")
  private @Nullable Double delta;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Mixin private InputOptions input;

  @Override
  public Integer call() throws IOException {
    Method method = Choices.parse("--method", methodName, Method.values());
    Fitter fitter = fitter(method);
    PrintWriter err = spec.commandLine().getErr();
    List<String> names = parameters.names();
    List<String> expected = target == null ? List.of() : List.of(target);
    FormulaFit problem;
    try (Table table = input.open(file, expected, InputOptions.notesTo(err))) {
      problem = new FormulaFit(table, target, model, names, parameters.start());
    }
    Fit fit = fitter.fit(problem, parameters.start());
    if (json) {
      printJson(method, problem, names, fit);
    } else {
      printText(method, problem, names, fit);
    }
    StandardOutput.check();
    if (!fit.converged()) {
      err.println("gaintrack: not converged: " + explain(method, names, fit));
    }
    // The EKF converges only in the limit, so a run of all its cycles has done what was asked.
    boolean ranItsCycles = method == Method.EKF && fit.status() == Fit.Status.ITERATION_LIMIT;
    return fit.converged() || ranItsCycles ? 0 : 1;
  }

  private Fitter fitter(Method method) {
    Fitter fitter =
        switch (method) {
          case AUTO -> Fitter.auto();
          case GAUSS_NEWTON -> Fitter.gaussNewton();
          case EKF -> Fitter.ekf();
        };
    fitter = iterations == null ? fitter : fitter.withIterations(iterations);
    fitter = lambda == null ? fitter : fitter.withLambda(lambda);
    fitter = delta == null ? fitter : fitter.withDelta(delta);
    return parameters.bound(fitter);
  }

  private void printJson(Method method, FormulaFit problem, List<String> names, Fit fit) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("parameters", byName(names, fit.parameters()));
    fields.put("standardErrors", byName(names, fit.standardErrors()));
    fields.put("rss", fit.rss());
    fields.put("converged", fit.converged());
    fields.put("status", Choices.name(fit.status()));
    fields.put("method", Choices.name(method));
    fields.put("iterations", fit.iterations());
    fields.put("rows", problem.blocks());
    fields.put("skipped", problem.skipped());
    Json.print(spec.commandLine().getOut(), fields);
  }

  private static Map<String, Double> byName(List<String> names, double[] values) {
    Map<String, Double> map = new LinkedHashMap<>();
    for (int j = 0; j < values.length; j++) {
      map.put(names.get(j), values[j]);
    }
    return map;
  }

  private void printText(Method method, FormulaFit problem, List<String> names, Fit fit) {
    PrintWriter out = spec.commandLine().getOut();
    var table = new TextTable();
    table.add("parameter", "estimate", "standard error");
    double[] values = fit.parameters();
    double[] errors = fit.standardErrors();
    for (int j = 0; j < values.length; j++) {
      table.add(
          names.get(j),
          String.format(Locale.ROOT, "%.10g", values[j]),
          TextTable.number(errors[j]));
    }
    table.print(out);
    out.printf(Locale.ROOT, "%nResidual sum of squares: %.10g%n", fit.rss());
    out.printf(
        Locale.ROOT, "Rows: %,d fitted, %,d skipped.%n", problem.blocks(), problem.skipped());
    out.printf(
        Locale.ROOT,
        "%s after %,d %s%s.%n",
        fit.converged() ? "Converged" : "Not converged",
        fit.iterations(),
        method == Method.EKF ? "cycle" : "step",
        fit.iterations() == 1 ? "" : "s");
  }

  private static String explain(Method method, List<String> names, Fit fit) {
    double[] errors = fit.standardErrors();
    return switch (fit.status()) {
      case ITERATION_LIMIT ->
          method == Method.EKF
              ? "the EKF only approaches a minimum; --method auto reaches it"
              : "the steps ran out; raise --iterations, or try another --start";
      case NOT_IDENTIFIED ->
          IntStream.range(0, errors.length)
              .filter(j -> Double.isInfinite(errors[j]))
              .mapToObj(j -> InputException.quote(names.get(j)))
              .collect(
                  Collectors.joining(
                      ", ",
                      "at this point the data cannot determine ",
                      "; simplify the model, or try another --start"));
      case DIVERGED -> "the EKF left the model's domain; give --bounds, or a larger --delta";
      case STALLED, CONVERGED ->
          "no step lowers the sum of squares, yet this is no smooth minimum; try another --start";
    };
  }
}

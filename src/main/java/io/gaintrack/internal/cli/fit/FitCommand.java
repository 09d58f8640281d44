package io.gaintrack.internal.cli.fit;

import io.gaintrack.internal.cli.console.CsvOutput;
import io.gaintrack.internal.cli.console.StandardOutput;
import io.gaintrack.internal.cli.options.Choices;
import io.gaintrack.internal.cli.options.FileRoles;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import io.gaintrack.nonlinear.Fit;
import io.gaintrack.nonlinear.Fitter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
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
    footer = {"", "Example:", "  gaintrack fit data.csv --target y --model 'b1*(1-exp(-b2*x))'"})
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
          "Columns and parameters (any other name) with + - * / ^ exp log sqrt sin cos tan atan abs pi. Put an"
              + " unusual column name in `backticks`. 'y = ...' also names the target.")
  private String model = "";

  @Mixin private FitParameters parameters;

  @Option(
      names = "--sigma",
      paramLabel = "COL",
      description = "The known standard deviation of each response, which weights its row.")
  private @Nullable String sigma;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Fixes the search for a start (default: 1).")
  private long seed = 1;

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

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description =
          "Write each row's fitted value and residual, as CSV or by the ending; - prints them.")
  private @Nullable Path outFile;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Mixin private InputOptions input;

  @Override
  public Integer call() throws IOException {
    Method method = Choices.parse("--method", methodName, Method.values());
    Fitter unbounded = fitter(method);
    checkOutput();
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> notes = InputOptions.notesTo(err);
    FormulaFit problem;
    try (Table table = input.open(file, FormulaFit.responseNames(target, model), notes)) {
      problem = new FormulaFit(table, target, model, sigma, parameters);
    }
    List<String> names = problem.names();
    double[][] bounds = parameters.bounds(names);
    Fitter fitter = unbounded.withBounds(bounds[0], bounds[1]);
    var lowest = new LowestMinimum(problem, bounds, seed);
    Fit fit;
    Fit fromStart = null;
    if (problem.hasWholeStart()) {
      fit = fitter.fit(problem, problem.start());
      // A user who has chosen the method or its steps wants to see where they lead.
      boolean replaces = method == Method.AUTO && iterations == null;
      Fit better = replaces || fit.converged() ? lowest.below(fit) : null;
      if (better != null) {
        notes.accept(betterMinimum(names, fit, better, replaces));
        fromStart = replaces ? fit : null;
        fit = replaces ? better : fit;
      }
    } else {
      double[] start = problem.start();
      List<String> unstarted =
          IntStream.range(0, start.length)
              .filter(j -> Double.isNaN(start[j]))
              .mapToObj(names::get)
              .toList();
      notes.accept(
          "taken as parameters, with a start that is searched for: "
              + ColumnNames.listed(unstarted));
      fit = lowest.find(fitter);
    }
    report(method, problem, fit, fromStart);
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
    return fitter;
  }

  private void checkOutput() throws IOException {
    new FileRoles().reads("the input", file).writesOrPrints("--out", outFile);
    if (outFile != null) {
      CsvOutput.requireWritableFormat(outFile);
      if (json && InputOptions.isStandardStream(outFile)) {
        throw new IllegalArgumentException("--json and --out - both need standard output");
      }
    }
  }

  private static String betterMinimum(List<String> names, Fit fit, Fit better, boolean replaces) {
    double[] values = better.parameters();
    String start =
        IntStream.range(0, values.length)
            .mapToObj(j -> String.format(Locale.ROOT, "%s=%.7g", names.get(j), values[j]))
            .collect(Collectors.joining(","));
    return String.format(
        Locale.ROOT,
        "--start led to a sum of squares of %.7g; a better minimum was found, with %.7g%s",
        fit.rss(),
        better.rss(),
        replaces ? ", and is given. --method gauss-newton stays with --start" : ", at " + start);
  }

  private void report(Method method, FormulaFit problem, Fit fit, @Nullable Fit fromStart)
      throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    boolean printsRows = outFile != null && InputOptions.isStandardStream(outFile);
    if (outFile != null) {
      CsvOutput.write(outFile, false, rows -> problem.writeTo(rows, fit.parameters()));
    }
    var summary = new FitSummary(problem, fit, sigma != null);
    PrintWriter out = printsRows ? err : spec.commandLine().getOut();
    if (json) {
      summary.printJson(out, Choices.name(method), fromStart);
    } else {
      summary.printText(out, method == Method.EKF ? "cycle" : "step", fromStart);
    }
    out.flush();
    StandardOutput.check();
    if (fit.converged() && !summary.isBetterThanMean()) {
      err.println(
          "gaintrack: warning: the fit is no better than the mean of the response; check the model");
    }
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

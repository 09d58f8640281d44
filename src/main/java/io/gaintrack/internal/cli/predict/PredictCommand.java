package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.checkpoint.Checkpoints;
import io.gaintrack.internal.cli.console.CsvOutput;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.console.Pass;
import io.gaintrack.internal.cli.console.StandardOutput;
import io.gaintrack.internal.cli.options.FileRoles;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code gaintrack predict}. */
@Command(
    name = "predict",
    description = "Predicts the rows of a table from a saved model, and learns nothing.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  gaintrack predict new.csv --model y.model --out predictions.csv"})
public final class PredictCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      description = "A model saved by track, by train or from Java.")
  private Path modelFile = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where the CSV goes (default: standard output, unless --json takes it).")
  private @Nullable Path out;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  private boolean json;

  @Mixin private PredictOptions options;

  @Override
  public Integer call() throws IOException {
    Path rows = out == null && !json ? Path.of("-") : out;
    new FileRoles()
        .reads("the input", options.file)
        .reads("the model", modelFile)
        .writesOrPrints("--out", rows);
    PrintWriter err = spec.commandLine().getErr();
    try (SavedModel model = Checkpoints.read(modelFile, SavedModel::read);
        PredictOptions table = options) {
      var notes = new Notes(err);
      Predictor predictor = table.predictor(model, notes);
      try (var pass = new Pass(predictor.table(), err)) {
        predict(predictor, pass, rows);
        if (pass.wasInterrupted()) {
          notes.accept("stopped before the end of the table");
        }
        boolean printedRows = rows != null && InputOptions.isStandardStream(rows);
        print(predictor, printedRows ? err : spec.commandLine().getOut());
      }
    } catch (StandardOutput.ReaderGone e) {
      // Nobody is left to tell.
    }
    return 0;
  }

  private static void predict(Predictor predictor, Pass pass, @Nullable Path rows)
      throws IOException {
    if (rows == null) {
      readRows(predictor, pass);
      return;
    }
    CsvOutput.write(
        rows,
        predictor.table().isPipe(),
        csv -> {
          predictor.writeTo(csv);
          predictor.table().beforeWaiting(csv);
          readRows(predictor, pass);
        });
  }

  private static void readRows(Predictor predictor, Pass pass) throws IOException {
    pass.run(predictor::step);
    if (predictor.predicted() == 0 && !pass.wasInterrupted()) {
      throw new InputException(
          predictor.table().name(), "no row has all of the model's features and lags");
    }
  }

  private void print(Predictor predictor, PrintWriter summary) throws IOException {
    if (json) {
      var fields = Json.object("rows", predictor.predicted(), "skipped", predictor.skipped());
      predictor.addScores(fields);
      Json.print(summary, fields);
    } else {
      summary.printf(
          "Rows: %,d predicted, %,d skipped.%n", predictor.predicted(), predictor.skipped());
      predictor.printScores(summary);
    }
    summary.flush();
    StandardOutput.check();
  }
}

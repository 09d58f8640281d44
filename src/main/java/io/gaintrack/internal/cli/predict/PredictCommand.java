package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.checkpoint.Checkpoints;
import io.gaintrack.internal.cli.console.CsvOutput;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.console.Pass;
import io.gaintrack.internal.cli.console.Subcommand;
import io.gaintrack.internal.cli.options.FileRoles;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.cli.track.Predictor;
import io.gaintrack.internal.io.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gaintrack predict}. */
@Command(
    name = "predict",
    description = "Predicts the rows of a table from a saved model, and learns nothing.",
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  gaintrack predict new.csv --model y.model --out predictions.csv"})
public final class PredictCommand extends Subcommand {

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
  private @Nullable Path csvFile;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  private boolean json;

  @Mixin private PredictOptions options;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException {
    Path rows = csvFile == null && !json ? Path.of("-") : csvFile;
    new FileRoles()
        .reads("the input", options.file)
        .reads("the model", modelFile)
        .writesOrPrints("--out", rows);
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
        print(predictor, printedRows ? err : out);
      }
    }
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
    predictor.finish();
    if (predictor.predicted() == 0 && !pass.wasInterrupted()) {
      throw new InputException(
          predictor.table().name(), "no row has all of the model's features and lags");
    }
  }

  private void print(Predictor predictor, PrintWriter summary) {
    if (json) {
      var fields = Json.object("rows", predictor.predicted(), "skipped", predictor.skipped());
      predictor.addScores(fields);
      Json.print(summary, fields);
    } else {
      summary.printf(
          "Rows: %,d predicted, %,d skipped.%n", predictor.predicted(), predictor.skipped());
      predictor.printScores(summary);
    }
  }
}

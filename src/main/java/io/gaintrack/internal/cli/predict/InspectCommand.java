package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.checkpoint.Checkpoints;
import io.gaintrack.internal.cli.console.CsvOutput;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.Subcommand;
import io.gaintrack.internal.cli.options.FileRoles;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.cli.track.GroupSummary;
import io.gaintrack.internal.cli.track.WeightSummary;
import io.gaintrack.internal.io.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gaintrack inspect}. */
@Command(
    name = "inspect",
    description = "Checks a saved model of any kind, and says what it holds.",
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  gaintrack inspect y.model"})
public final class InspectCommand extends Subcommand {
  private static final int LISTED = 12;

  @Parameters(arity = "0..1", paramLabel = "FILE", description = "The saved model.")
  private @Nullable Path file;

  @Option(names = "--model", paramLabel = "FILE", description = "The same as FILE.")
  private @Nullable Path model;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write a linear model's weights as CSV; - is standard output.")
  private @Nullable Path csvFile;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException {
    Path path = file == null ? model : file;
    if (path == null || (file != null && model != null)) {
      throw new IllegalArgumentException("give one saved model, as in: gaintrack inspect y.model");
    }
    new FileRoles().reads("the model", path).writesOrPrints("--out", csvFile);
    try (SavedModel saved = Checkpoints.read(path, SavedModel::read)) {
      WeightSummary weights = saved.weights();
      GroupSummary groups = saved.groups();
      Map<String, Object> fields = saved.describe();
      if (groups != null && json) {
        groups.addTo(fields, false);
      }
      if (csvFile != null && groups != null) {
        CsvOutput.write(csvFile, false, groups::writeTo);
      } else if (csvFile != null) {
        if (weights == null) {
          throw new IllegalArgumentException("--out lists the weights of one linear filter only");
        }
        CsvOutput.write(csvFile, false, weights::writeTo);
      }
      boolean printedRows = csvFile != null && InputOptions.isStandardStream(csvFile);
      PrintWriter summary = printedRows ? err : out;
      print(fields, weights, summary);
    }
  }

  private void print(Map<String, Object> fields, @Nullable WeightSummary weights, PrintWriter to) {
    if (json) {
      if (weights != null) {
        weights.addTo(fields);
      }
      Json.print(to, fields);
      return;
    }
    fields.forEach((name, value) -> to.printf("%-12s %s%n", name, text(value)));
    if (weights != null) {
      to.println();
      weights.print(to);
    }
  }

  private static String text(@Nullable Object value) {
    var parts = new StringJoiner(", ").setEmptyValue("none");
    switch (value) {
      case Map<?, ?> map -> map.forEach((key, item) -> parts.add(key + " " + text(item)));
      case List<?> list -> {
        list.stream().limit(LISTED).forEach(item -> parts.add(text(item)));
        if (list.size() > LISTED) {
          parts.add("... (" + list.size() + " in all)");
        }
      }
      case Enum<?> constant -> parts.add(constant.name().toLowerCase(Locale.ROOT));
      case null, default -> parts.add(InputException.printable(String.valueOf(value)));
    }
    return parts.toString();
  }
}

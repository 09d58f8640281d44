package io.gaintrack.internal.cli.filter;

import static io.gaintrack.internal.signal.FilterDesign.MOST_CHANNELS;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.Backend;
import io.gaintrack.internal.cli.console.CsvOutput;
import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.console.Progress;
import io.gaintrack.internal.cli.console.Subcommand;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.signal.FilterDesign;
import io.gaintrack.signal.AdaptiveFilter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gaintrack filter}: surveys two signals, then filters them. */
@Command(
    name = "filter",
    description = "Takes an input signal's echo out of a target, and learns its impulse response.",
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  gaintrack filter --input far.wav --target mic.wav --taps 2048 --out clean.wav",
      "  gaintrack filter --input rig.csv --input-columns force \\",
      "      --target rig.csv --target-columns strain --weights response.csv"
    })
public final class FilterCommand extends Subcommand {
  @Option(
      names = "--input",
      required = true,
      paramLabel = "FILE",
      description = "What was played: a WAV file or a table; - is standard input.")
  private Path inputPath = Path.of("");

  @Option(
      names = "--target",
      required = true,
      paramLabel = "FILE",
      description = "What was recorded. It may be the same file.")
  private Path targetPath = Path.of("");

  @Option(
      names = {"--input-columns", "--input-channels"},
      paramLabel = "LIST",
      description = "Columns of a table, or channels from 1 (default: all channels).")
  private List<String> inputChoice = new ArrayList<>();

  @Option(
      names = {"--target-columns", "--target-channels"},
      paramLabel = "LIST",
      description = "The same for the target. Each gets a filter of its own.")
  private List<String> targetChoice = new ArrayList<>();

  @Mixin private FilterOptions options;
  @Mixin private FilterOutputs outputs;
  @Mixin private InputOptions tableOptions;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException {
    options.design(1);
    outputs.checkPaths(inputPath, targetPath);
    try (var inputFile = new SignalFile(inputPath);
        var targetFile = targetPath.equals(inputPath) ? inputFile : new SignalFile(targetPath)) {
      filter(inputFile, targetFile, outputs.printsSignal() ? err : out, err);
    }
  }

  private void filter(SignalFile inputFile, SignalFile targetFile, PrintWriter out, PrintWriter err)
      throws IOException {
    var notes = new Notes(err);
    SignalSurvey survey;
    long delay;
    try (Signal input = inputFile.open(inputChoice, "--input-columns", tableOptions, notes);
        Signal target = targetFile.open(targetChoice, "--target-columns", tableOptions, notes);
        var progress = new Progress(err, "finding the delay")) {
      check(input, target, notes);
      OptionalLong given = options.delay(target.rate());
      survey = new SignalSurvey(input, target, options.taps, given.isEmpty(), progress);
      delay = given.orElse(survey.delay.orElse(0));
      if (given.isEmpty() && survey.delay.isEmpty()) {
        notes.accept(
            "found no clear delay within %,d samples, so none is used; --delay gives one"
                .formatted(survey.reach));
      }
    }
    if (Arrays.stream(survey.inputOffsets).anyMatch(offset -> offset != 0)
        || Arrays.stream(survey.targetOffsets).anyMatch(offset -> offset != 0)) {
      notes.accept("a signal has an offset, so both are centred; the output keeps the target's");
    }
    List<AdaptiveFilter> filters = new ArrayList<>();
    try (Signal input = inputFile.open(inputChoice, "--input-columns", tableOptions, notes);
        Signal target = targetFile.open(targetChoice, "--target-columns", tableOptions, notes)) {
      FilterDesign design = options.design(input.channels().size());
      int targets = target.channels().size();
      design.requireMemoryFor(targets);
      Backend backend = options.backend(design, survey.frames * targets);
      while (filters.size() < targets) {
        filters.add(FilterOptions.create(design, backend));
      }
      var run = new FilterRun(input, target, survey, delay, filters);
      try (var progress = new Progress(err, "filtering")) {
        outputs.writeResidual(run, target, progress, notes);
      }
      noteLengths(input, target, notes);
      outputs.writeWeights(run.responses, design.taps(), delay, target);
      report(
          new FilterSummary(input, target, design, backend, delay, run),
          List.copyOf(notes.all()),
          out);
    } finally {
      filters.forEach(AdaptiveFilter::close);
    }
  }

  private void check(Signal input, Signal target, Notes notes) {
    int inputRate = input.rate().orElse(0);
    int targetRate = target.rate().orElse(0);
    if (inputRate > 0 && targetRate > 0 && inputRate != targetRate) {
      throw new IllegalArgumentException(
          "the sample rates differ: %s has %d Hz and %s has %d Hz; resample one of them"
              .formatted(input.name(), inputRate, target.name(), targetRate));
    }
    for (Signal signal : List.of(input, target)) {
      List<String> channels = signal.channels();
      if (channels.size() > MOST_CHANNELS) {
        throw new InputException(
            signal.name(),
            "%d channels are too many; choose up to %d".formatted(channels.size(), MOST_CHANNELS));
      }
      if (Set.copyOf(channels).size() < channels.size()) {
        throw new InputException(signal.name(), "a channel or column is chosen twice");
      }
    }
    if (inputPath.equals(targetPath)
        && !Collections.disjoint(input.channels(), target.channels())) {
      notes.accept(
          "a channel is both input and target; --input-channels and --target-channels choose");
    }
    outputs.checkFormats(target);
  }

  private static void noteLengths(Signal input, Signal target, Notes notes) throws IOException {
    long inputLength = input.length();
    long targetLength = target.length();
    if (inputLength != targetLength) {
      notes.accept(
          "the lengths differ: %s has %,d samples and %s has %,d; %s"
              .formatted(
                  input.name(),
                  inputLength,
                  target.name(),
                  targetLength,
                  inputLength < targetLength
                      ? "the input is taken to be silent after its end"
                      : "the output ends with the target"));
    }
  }

  private void report(FilterSummary summary, List<String> notes, PrintWriter out)
      throws IOException {
    if (outputs.report != null) {
      CsvOutput.replace(outputs.report, page -> page.write(summary.html(notes).getBytes(UTF_8)));
    }
    if (outputs.json) {
      summary.printJson(out, notes);
    } else {
      summary.print(out);
    }
  }
}

package io.gaintrack.internal.cli.filter;

import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.cli.console.CsvOutput;
import io.gaintrack.internal.cli.console.Progress;
import io.gaintrack.internal.cli.console.StandardOutput;
import io.gaintrack.internal.cli.options.FileRoles;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.wav.WavFormat;
import io.gaintrack.internal.io.wav.WavWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what {@code filter} writes, and the writing of its signals. */
final class FilterOutputs {
  private static final String TABLES = "(csv|json|jsonl|ndjson)(\\.[a-z0-9]+)?";
  private static final String OTHER_AUDIO = "flac|mp3|ogg|opus|m4a|aiff?";

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description =
          "Write the target less what the input explains, in the target's format, or as CSV if the"
              + " name ends in .csv; - is standard output.")
  private @Nullable Path out;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "Write the impulse response as CSV, or as float WAV if the name ends in .wav.")
  private @Nullable Path weights;

  @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML page of plots.")
  @Nullable Path report;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  boolean json;

  void checkPaths(Path input, Path target) throws IOException {
    for (Path file : Stream.of(out, weights).filter(Objects::nonNull).toList()) {
      CsvOutput.requireWritableFormat(file);
      if (isNamed(file, OTHER_AUDIO)) {
        throw new IllegalArgumentException(file + ": the only audio that is written is .wav");
      }
    }
    new FileRoles()
        .reads("the input", input)
        .reads("the target", target)
        .writesOrPrints("--out", out)
        .writes("--weights", weights)
        .writes("--report", report);
  }

  void checkFormats(Signal target) {
    if (target.rate().isEmpty() && (isNamedWav(out) || isNamedWav(weights))) {
      throw new IllegalArgumentException(
          target.name() + " is a table and has no sample rate; write .csv, not .wav");
    }
  }

  static boolean isNamedWav(@Nullable Path file) {
    return isNamed(file, "wav");
  }

  private static boolean isNamed(@Nullable Path file, String extensions) {
    return String.valueOf(file).toLowerCase(Locale.ROOT).matches("(?s).*\\.(" + extensions + ")");
  }

  /** Whether the output takes standard output, so that the summary must not. */
  boolean printsSignal() {
    return out != null && InputOptions.isStandardStream(out);
  }

  /** Makes the run, and writes its residual. */
  void writeResidual(FilterRun run, Signal target, Progress progress, Consumer<String> notes)
      throws IOException {
    if (out == null) {
      run.run(_ -> {}, progress);
    } else if (target instanceof WavSignal wav && !isNamed(out, TABLES)) {
      AtomicFile.Content content =
          stream -> {
            var writer = new WavWriter(stream, wav.format(), wav.length());
            run.run(
                frame -> {
                  for (double sample : frame) {
                    writer.write(sample);
                  }
                },
                progress);
            long clipped = writer.finish();
            if (clipped > 0) {
              notes.accept("samples of the output clipped at full scale: %,d".formatted(clipped));
            }
          };
      if (printsSignal()) {
        content.writeTo(new StandardOutput());
      } else {
        CsvOutput.replace(out, content);
      }
    } else {
      CsvOutput.write(
          out,
          false,
          rows -> {
            target.channels().forEach(rows::text);
            rows.endRow();
            run.run(
                frame -> {
                  for (double sample : frame) {
                    rows.number(sample);
                  }
                  rows.endRow();
                },
                progress);
          });
    }
  }

  void writeWeights(Map<String, double[]> responses, int taps, long delay, Signal target)
      throws IOException {
    if (weights == null) {
      return;
    }
    if (isNamedWav(weights)) {
      var format = WavFormat.float32(target.rate().orElseThrow(), responses.size());
      CsvOutput.replace(
          weights,
          stream -> {
            var writer = new WavWriter(stream, format, taps);
            for (int tap = 0; tap < taps; tap++) {
              for (double[] response : responses.values()) {
                writer.write(response[tap]);
              }
            }
            writer.finish();
          });
      return;
    }
    CsvOutput.write(
        weights,
        false,
        rows -> {
          rows.text("lag");
          responses.keySet().forEach(name -> rows.text(responses.size() == 1 ? "weight" : name));
          rows.endRow();
          for (int tap = 0; tap < taps; tap++) {
            rows.number((double) (delay + tap));
            for (double[] response : responses.values()) {
              rows.number(response[tap]);
            }
            rows.endRow();
          }
        });
  }
}

package io.gaintrack.internal.cli.filter;

import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.formats.Tables;
import io.gaintrack.internal.io.wav.WavReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** A file of signals. It is read twice, so a pipe is first copied to a temporary file. */
final class SignalFile implements Closeable {
  private final String name;
  private final Path path;
  private final boolean copied;

  SignalFile(Path file) throws IOException {
    boolean standard = InputOptions.isStandardStream(file);
    name = standard ? "standard input" : file.toString();
    if (Files.isDirectory(file)) {
      throw new InputException(name, "this is a folder");
    }
    copied = standard || (Files.exists(file) && !Files.isRegularFile(file));
    path = copied ? Files.createTempFile("gaintrack-", ".pipe") : file;
    if (copied) {
      // Also after Ctrl-C, or a failure to copy.
      path.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(path);
          InputStream named = standard ? null : Files.newInputStream(file)) {
        (named == null ? System.in : named).transferTo(out);
      }
    }
  }

  /** Opens the channels or columns that {@code flag} chose. */
  Signal open(List<String> chosen, String flag, InputOptions options, Consumer<String> notes)
      throws IOException {
    if (WavReader.recognises(name, path)) {
      WavReader reader = WavReader.open(name, path, notes);
      try {
        return new WavSignal(name, reader, chosen);
      } catch (RuntimeException e) {
        reader.close();
        throw e;
      }
    }
    if (FilterOutputs.isNamedWav(path)) {
      throw new InputException(name, "it does not start as a WAV file does, with RIFF and WAVE");
    }
    Table table =
        copied
            ? Tables.open(name, Files.newInputStream(path), options.format(), chosen, notes)
            : options.open(path, chosen, notes);
    try {
      return new TableSignal(name, table, chosen, flag, notes);
    } catch (RuntimeException e) {
      table.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    if (copied) {
      Files.deleteIfExists(path);
    }
  }
}

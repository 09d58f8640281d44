package io.gaintrack.internal.cli.console;

import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.CsvWriter;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.io.formats.JsonWriter;
import io.gaintrack.internal.io.stream.Compression;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Where the rows of {@code --out} go, and in the format that the file's ending names. */
public final class CsvOutput {
  /** Writes the rows. */
  @FunctionalInterface
  public interface Rows {
    void writeTo(RowWriter csv) throws IOException;
  }

  private CsvOutput() {}

  /**
   * Writes to a file, or to standard output for "-".
   *
   * @param live whether the file grows as rows come; otherwise it appears only once it is whole
   */
  public static void write(Path file, boolean live, Rows rows) throws IOException {
    requireWritableFormat(file);
    if (InputOptions.isStandardStream(file)) {
      write(new CsvWriter(new StandardOutput()), rows);
    } else if (live) {
      try (OutputStream out = Files.newOutputStream(file)) {
        writeFile(file, out, rows);
      }
    } else {
      AtomicFile.write(file, out -> writeFile(file, out, rows));
    }
  }

  private static void writeFile(Path file, OutputStream out, Rows rows) throws IOException {
    OutputStream named = naming(file, out);
    Compression compression = Compression.byEnding(lowerCase(file));
    // Closing ends the packed data, and leaves the stream under the name open.
    try (OutputStream stream = compression == null ? named : compression.pack(named)) {
      write(
          switch (ending(file)) {
            case "jsonl", "ndjson" -> new JsonWriter(stream, false);
            case "json" -> new JsonWriter(stream, true);
            default -> new CsvWriter(stream);
          },
          rows);
    }
  }

  /** Refuses an ending that promises a format which is only read, before any work is done. */
  public static void requireWritableFormat(Path file) {
    if (List.of("parquet", "xlsx", "zip", "npy").contains(ending(file))) {
      throw new IllegalArgumentException(
          "%s: .%s files are read, but not written; end the name in .csv, .jsonl or .json, and in .gz, .zst, .xz or .bz2 to pack it"
              .formatted(file, ending(file)));
    }
  }

  private static String lowerCase(Path file) {
    return file.toString().toLowerCase(Locale.ROOT);
  }

  /** What follows the last point, once the ending of a compression is off. */
  private static String ending(Path file) {
    String name = lowerCase(file);
    Compression compression = Compression.byEnding(name);
    String plain = compression == null ? name : compression.withoutEnding(name);
    return plain.contains(".") ? plain.substring(plain.lastIndexOf('.') + 1) : "";
  }

  private static void write(RowWriter csv, Rows rows) throws IOException {
    try {
      rows.writeTo(csv);
    } catch (IllegalArgumentException | ArithmeticException badRow) {
      // The rows before a bad one have been answered, and are still owed.
      try {
        csv.finish();
      } catch (IOException e) {
        badRow.addSuppressed(e);
      }
      throw badRow;
    }
    csv.finish();
  }

  /** Replaces a file all at once, and names it if that fails. */
  public static void replace(Path file, AtomicFile.Content content) throws IOException {
    try {
      AtomicFile.write(file, content);
    } catch (IOException e) {
      throw about(file, e);
    }
  }

  /** "No space left on device" does not say which file. */
  private static IOException about(Path file, IOException failure) {
    return failure instanceof FileSystemException
        ? failure
        : new IOException("could not write " + file + ": " + failure.getMessage(), failure);
  }

  private static OutputStream naming(Path file, OutputStream out) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
          out.write(bytes, offset, length);
          out.flush();
        } catch (IOException e) {
          throw about(file, e);
        }
      }
    };
  }
}

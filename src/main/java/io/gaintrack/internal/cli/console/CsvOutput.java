package io.gaintrack.internal.cli.console;

import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.CsvWriter;
import io.gaintrack.internal.io.RowWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;

/** Where the CSV of {@code --out} goes. */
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
    if (InputOptions.isStandardStream(file)) {
      write(new StandardOutput(), rows);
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
    boolean packed = file.toString().endsWith(".gz");
    // Closing ends the gzip data, and leaves the stream under the name open.
    try (OutputStream stream = packed ? new GZIPOutputStream(named, 1 << 16, true) : named) {
      write(stream, rows);
    }
  }

  private static void write(OutputStream out, Rows rows) throws IOException {
    var csv = new CsvWriter(out);
    try {
      rows.writeTo(csv);
    } catch (IllegalArgumentException | ArithmeticException badRow) {
      // The rows before a bad one have been answered, and are still owed.
      try {
        csv.flush();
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

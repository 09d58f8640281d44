package io.gaintrack.internal.cli.train;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.checkpoint.TrainerHeader;
import io.gaintrack.nonlinear.EkfTrainer;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The filter as it stood at the best epoch. P may be larger than the heap, so it is in a file. */
final class TrainerCopy implements Closeable {
  private @Nullable Path file;

  /** Replaces the copy by the checkpoint that is written to this stream. */
  OutputStream replace() throws IOException {
    if (file == null) {
      file = Files.createTempFile("gaintrack", null);
      file.toFile().deleteOnExit();
    }
    return Files.newOutputStream(file);
  }

  void keep(EkfTrainer trainer) throws IOException {
    try (OutputStream out = replace()) {
      trainer.writeTo(out);
    }
  }

  /** Null if there is no copy. */
  @Nullable TrainerHeader header() throws IOException {
    if (file == null || Files.size(file) == 0) {
      return null;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return TrainerHeader.readFrom(CheckpointReader.open(in, TrainerHeader.KIND));
    }
  }

  EkfTrainer restore(EkfTrainer.Builder settings) throws IOException {
    try (InputStream in = Files.newInputStream(Objects.requireNonNull(file))) {
      return settings.readFrom(in);
    }
  }

  /** Writes the length in bytes, which is 0 if there is no copy, and then the bytes. */
  void writeTo(CheckpointWriter out) throws IOException {
    out.writeLong(file == null ? 0 : Files.size(file));
    if (file != null) {
      Files.copy(file, out);
    }
  }

  /** Passes on the bytes of what {@link #writeTo} wrote. */
  static void transfer(CheckpointReader in, OutputStream to) throws IOException {
    byte[] buffer = new byte[1 << 16];
    for (long left = in.readLong(); left != 0; ) {
      int count = left < 0 ? -1 : in.read(buffer, 0, (int) Math.min(left, buffer.length));
      if (count < 0) {
        throw CheckpointException.invalid("its filter has another length than it states");
      }
      to.write(buffer, 0, count);
      left -= count;
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      Files.deleteIfExists(file);
    }
  }
}

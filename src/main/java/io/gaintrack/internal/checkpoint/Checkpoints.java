package io.gaintrack.internal.checkpoint;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a checkpoint file whose kind is not known beforehand. */
public final class Checkpoints {
  /** The kind is in the first frame, which is no longer than this. */
  private static final int FIRST_FRAME_BYTES = 1 << 17;

  /** Reads a checkpoint of the given kind from its first byte. */
  @FunctionalInterface
  public interface Reader<T> {
    T read(String kind, InputStream in) throws IOException;
  }

  private Checkpoints() {}

  /** Any fault in the file is a CheckpointException that names it. */
  public static <T> T read(Path file, Reader<T> reader) throws IOException {
    if (Files.isDirectory(file)) {
      throw new CheckpointException(file + ": this is a directory, not a checkpoint");
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return read(in, reader);
    } catch (CheckpointException e) {
      throw new CheckpointException(file + ": " + e.getMessage());
    }
  }

  /** The stream must support marks. */
  public static <T> T read(InputStream in, Reader<T> reader) throws IOException {
    in.mark(FIRST_FRAME_BYTES);
    String kind = new CheckpointReader(in).kind();
    if (kind.length() > Byte.MAX_VALUE) {
      throw CheckpointException.invalid("it does not say what it holds");
    }
    in.reset();
    return reader.read(kind, in);
  }
}

package io.gaintrack.internal.io;

import io.gaintrack.internal.io.stream.BulkInput;
import io.gaintrack.internal.io.stream.Compression;
import io.gaintrack.internal.io.stream.Metered;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;

/** The output of an unpacker. It names damage, and stops data that unpacks without end. */
final class Unpacked extends BulkInput {
  /** Starts an unpacker, which may already read. */
  @FunctionalInterface
  interface Opener {
    InputStream open() throws IOException;
  }

  private final String name;
  private final String format;
  private final Metered raw;
  private final LongSupplier packedBytes;
  private final InputStream in;
  private long count;

  /**
   * @param raw the outermost bytes, whose own failures are passed on as they are
   * @param packedBytes how many of those the output so far has come from
   */
  Unpacked(String name, String format, Metered raw, LongSupplier packedBytes, Opener opener)
      throws IOException {
    this.name = name;
    this.format = format;
    this.raw = raw;
    this.packedBytes = packedBytes;
    try {
      in = opener.open();
    } catch (IOException | RuntimeException e) {
      refuseIfDamaged(e);
      throw e;
    }
  }

  private void refuseIfDamaged(Exception failure) {
    if (!raw.hasFailed() && !(failure instanceof InputException)) {
      boolean tooLarge = String.valueOf(failure.getMessage()).contains("memory");
      throw new InputException(
          name,
          tooLarge
              ? "the %s data needs a window above the limit of %s MiB; unpack it first"
                  .formatted(format, Compression.WINDOW_MIB)
              : "the " + format + " data is damaged or cut short",
          failure);
    }
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      int read = in.read(buffer, offset, length);
      count += Math.max(0, read);
      Limits.checkUnpacked(name, count, packedBytes.getAsLong());
      return read;
    } catch (IOException | RuntimeException e) {
      refuseIfDamaged(e);
      throw e;
    }
  }

  @Override
  public int available() throws IOException {
    try {
      return in.available();
    } catch (IOException e) {
      refuseIfDamaged(e);
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

package io.gaintrack.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A window on a source that always ends at a line end, so that a scan along a line needs no other
 * test for its end. A last line that lacks one is given one.
 */
public final class LineBuffer {
  private static final int FIRST_SIZE = 1 << 17;

  private final String name;
  private @Nullable InputStream in;
  private @Nullable Source source;
  private int filled;

  public byte[] bytes;

  /** The index after the last whole line. */
  public int limit;

  public LineBuffer(Source source) {
    this(source.name(), source.bytes());
    this.source = source;
  }

  /** Text that never keeps its reader waiting. */
  public LineBuffer(String name, InputStream in) {
    this.name = name;
    this.in = in;
    this.bytes = new byte[FIRST_SIZE];
  }

  /** A view of the lines that {@code other} holds now, which reads no more. */
  public LineBuffer(LineBuffer other) {
    name = other.name;
    bytes = other.bytes;
    limit = other.limit;
    filled = other.limit;
  }

  public static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  public String name() {
    return name;
  }

  public boolean hasEnded() {
    return in == null;
  }

  public boolean hasMoreBy(long nanoTime) throws IOException {
    return in != null && (source == null || source.isReadyBy(nanoTime));
  }

  /** Drops the bytes before {@code index}; the rest move to the front. */
  void discard(int index) {
    System.arraycopy(bytes, index, bytes, 0, filled - index);
    filled -= index;
    limit -= index;
  }

  /** Holds these whole lines and no others, from now on. */
  void replace(ByteBuffer lines) {
    in = null;
    filled = lines.remaining();
    limit = filled;
    if (bytes.length <= filled) {
      bytes = new byte[filled + 1];
    }
    lines.get(bytes, 0, filled);
  }

  /** Adds one whole line or more; false at the end of the source. */
  public boolean extend() throws IOException {
    int before = limit;
    while (limit == before && in != null) {
      if (filled - limit > Limits.LINE_BYTES) {
        throw new InputException(
            name,
            "a line is longer than the limit of "
                + (Limits.LINE_BYTES >> 20)
                + " MiB; save wide data as NumPy .npy or LIBSVM");
      }
      if (filled == bytes.length) {
        bytes = Arrays.copyOf(bytes, filled + Math.min(filled, Limits.LINE_BYTES / 4));
      }
      int count = in.read(bytes, filled, Math.min(FIRST_SIZE, bytes.length - filled));
      if (count < 0) {
        in = null;
        if (filled > limit) {
          bytes[filled++] = '\n';
          limit = filled;
        }
      } else {
        filled += count;
        for (int i = filled; i > filled - count && limit == before; i--) {
          if (isLineEnd(bytes[i - 1])) {
            limit = i;
          }
        }
      }
    }
    return limit > before;
  }
}

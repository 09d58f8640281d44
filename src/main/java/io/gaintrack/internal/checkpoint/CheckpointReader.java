package io.gaintrack.internal.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * Reads what {@link CheckpointWriter} wrote. No byte is handed out before its frame's checksum has
 * passed, and none is taken from the stream beyond the checkpoint's end.
 */
public final class CheckpointReader extends InputStream {
  private final InputStream in;
  private final CRC32C checksum = new CRC32C();
  private final int version;
  private final String kind;
  private ByteBuffer payload = ByteBuffer.allocate(0);
  private long position;
  private boolean ended;

  /** Opens a checkpoint of any kind. */
  public CheckpointReader(InputStream in) throws IOException {
    this.in = in;
    byte[] magic = in.readNBytes(Long.BYTES);
    if (magic.length < Long.BYTES || ByteBuffer.wrap(magic).getLong() != Frames.MAGIC) {
      throw new CheckpointException(
          "this is not a gaintrack checkpoint, or it is damaged or truncated at its start");
    }
    checksum.update(magic);
    position = magic.length;
    version = takeChecked(Integer.BYTES).getInt();
    if (version > Frames.VERSION) {
      throw new CheckpointException(
          "the checkpoint has format version %d, and this release reads up to %d: it is damaged or"
                  .formatted(version, Frames.VERSION)
              + " from a newer gaintrack");
    }
    kind = readString();
  }

  /** Opens a checkpoint that must be of this kind. */
  public static CheckpointReader open(InputStream in, String kind) throws IOException {
    var reader = new CheckpointReader(in);
    if (!reader.kind.equals(kind)) {
      throw new CheckpointException(
          "the checkpoint is of kind '%s', where '%s' is needed".formatted(reader.kind, kind));
    }
    return reader;
  }

  /** The format's version, from 1. A checkpoint inside another has its own. */
  public int version() {
    return version;
  }

  public String kind() {
    return kind;
  }

  @Override
  public int read() throws IOException {
    return hasMore() ? Byte.toUnsignedInt(payload.get()) : -1;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    if (!hasMore()) {
      return -1;
    }
    int part = Math.min(length, payload.remaining());
    payload.get(bytes, offset, part);
    return part;
  }

  public boolean readBoolean() throws IOException {
    return next(1).get() != 0;
  }

  public int readInt() throws IOException {
    return next(Integer.BYTES).getInt();
  }

  /** Reads an int that must lie in 0..max. */
  public int readCount(int max) throws IOException {
    int count = readInt();
    if (count < 0 || count > max) {
      throw CheckpointException.invalid("a count of " + count + " is outside 0.." + max);
    }
    return count;
  }

  public long readLong() throws IOException {
    return next(Long.BYTES).getLong();
  }

  public double readDouble() throws IOException {
    return next(Double.BYTES).getDouble();
  }

  /** Reads a double that must be finite. */
  public double readFinite() throws IOException {
    double value = readDouble();
    if (!Double.isFinite(value)) {
      throw CheckpointException.invalid("its state holds " + value);
    }
    return value;
  }

  /** Reads a sum of squares or a count. */
  public double readNonNegative() throws IOException {
    double value = readFinite();
    if (value < 0) {
      throw CheckpointException.invalid("it holds " + value + " where no value is negative");
    }
    return value;
  }

  /** Reads a length and that many values. Memory follows the bytes present, not the length. */
  public double[] readDoubles() throws IOException {
    int length = readCount(Integer.MAX_VALUE - 8);
    double[] values = new double[Math.min(length, 1024)];
    for (int i = 0; i < length; i++) {
      if (i == values.length) {
        values = Arrays.copyOf(values, (int) Math.min(length, 2L * i));
      }
      values[i] = readDouble();
    }
    return values;
  }

  public String readString() throws IOException {
    int length = readCount(Integer.MAX_VALUE - 8);
    return UTF_8.decode(copyOfNext(length)).toString();
  }

  /** Checks that all was read, and that the end is in place. */
  public void finish() throws IOException {
    if (hasMore()) {
      throw CheckpointException.invalid("it holds more than its header announces");
    }
  }

  /** A buffer from which the caller takes the next {@code bytes} bytes. */
  private ByteBuffer next(int bytes) throws IOException {
    return payload.remaining() >= bytes ? payload : copyOfNext(bytes);
  }

  private ByteBuffer copyOfNext(int bytes) throws IOException {
    byte[] copy = readNBytes(bytes);
    if (copy.length < bytes) {
      throw CheckpointException.invalid("it holds less than its header announces");
    }
    return ByteBuffer.wrap(copy);
  }

  private boolean hasMore() throws IOException {
    if (!payload.hasRemaining() && !ended) {
      long start = position;
      int length = takeChecked(Integer.BYTES).getInt();
      if (length < 0 || length > Frames.MAX_PAYLOAD) {
        throw damaged(start);
      }
      ByteBuffer frame = takeChecked(length);
      if (take(Integer.BYTES).getInt() != (int) checksum.getValue()) {
        throw damaged(start);
      }
      payload = frame;
      ended = length == 0;
    }
    return !ended;
  }

  private ByteBuffer takeChecked(int length) throws IOException {
    ByteBuffer bytes = take(length);
    checksum.update(bytes.duplicate());
    return bytes;
  }

  private ByteBuffer take(int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    position += bytes.length;
    if (bytes.length < length) {
      throw new CheckpointException("the checkpoint is truncated: it ends at byte " + position);
    }
    return ByteBuffer.wrap(bytes);
  }

  private static CheckpointException damaged(long start) {
    return new CheckpointException(
        "the checkpoint is damaged: the frame at byte " + start + " fails its checksum");
  }

  public List<String> readStrings() throws IOException {
    List<String> texts = new ArrayList<>();
    for (int left = readCount(Integer.MAX_VALUE); left > 0; left--) {
      texts.add(readString());
    }
    return texts;
  }
}

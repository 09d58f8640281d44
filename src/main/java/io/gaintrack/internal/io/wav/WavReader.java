package io.gaintrack.internal.io.wav;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gaintrack.internal.io.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Reads the samples of a RIFF or RF64 WAV file, in constant memory. */
public final class WavReader implements Closeable {
  private static final int BUFFER_BYTES = 1 << 17;
  private static final int CHUNK_HEAD = 8;
  private static final Set<String> CONTAINERS = Set.of("RIFF", "RF64", "BW64");
  private static final Map<String, String> OTHER_AUDIO =
      Map.of(
          "fLaC", "FLAC",
          "OggS", "Ogg",
          "FORM\0", "AIFF",
          "RIFX", "big-endian WAV",
          "riff.\u0091", "Wave64",
          "caff\0", "CAF",
          ".snd\0", "AU",
          "ID3\u0003", "MP3",
          "ID3\u0004", "MP3");

  private final String name;
  private final FileChannel file;
  private final WavFormat format;
  private final long start;
  private final long frames;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
  private long done;

  /** Whether the file is WAV. Audio of another kind is refused by name. */
  public static boolean recognises(String name, Path path) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      String head = text(file, 0, 12);
      for (var other : OTHER_AUDIO.entrySet()) {
        if (head.startsWith(other.getKey())) {
          throw new InputException(
              name,
              "this is " + other.getValue() + " audio; convert it to a PCM or float WAV file");
        }
      }
      return head.length() == 12
          && CONTAINERS.contains(head.substring(0, 4))
          && head.endsWith("WAVE");
    }
  }

  /** Opens a file that it {@link #recognises}. */
  public static WavReader open(String name, Path path, Consumer<String> notes) throws IOException {
    FileChannel file = FileChannel.open(path);
    try {
      return new WavReader(name, file, notes);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private WavReader(String name, FileChannel file, Consumer<String> notes) throws IOException {
    this.name = name;
    this.file = file;
    long fmt = find("fmt ");
    int fmtBytes = (int) Math.min(sizeOf(fmt), WavFormat.LONGEST_CHUNK);
    format = WavFormat.parse(name, bytes(file, fmt + CHUNK_HEAD, fmtBytes));
    long data = find("data");
    start = data + CHUNK_HEAD;
    long stated = sizeOf(data);
    ByteBuffer ds64 = bytes(file, 28, Long.BYTES);
    if (text(file, 12, 4).equals("ds64") && stated == 0xFFFF_FFFFL) {
      stated = ds64.getLong(0);
    }
    // A recorder that streams or crashes cannot go back to put the length right.
    long present = file.size() - start;
    boolean right = stated >= 0 && stated <= present && endsSamples(start + stated);
    frames = (right ? stated : present) / format.frameBytes();
    if (!right) {
      notes.accept(
          "%s: the length in its header is wrong, so all %,d samples to the end of the file are read"
              .formatted(name, frames));
    }
    if (frames == 0) {
      throw new InputException(name, "it holds no samples");
    }
  }

  private long find(String id) throws IOException {
    long at = 12;
    while (isChunkName(at)) {
      if (text(file, at, 4).equals(id)) {
        return at;
      }
      long size = sizeOf(at);
      at += CHUNK_HEAD + size;
      // Not every writer pads a chunk of odd size.
      at += size % 2 == 1 && !isChunkName(at) ? 1 : 0;
    }
    throw new InputException(
        name, "the WAV file is cut short or damaged: it has no " + id.strip() + " chunk");
  }

  /** Whether the file ends here, or goes on with something that is not samples. */
  private boolean endsSamples(long at) throws IOException {
    for (long next = at; next <= at + at % 2; next++) {
      boolean chunk = isChunkName(next) && next + CHUNK_HEAD + sizeOf(next) <= file.size();
      boolean tag = text(file, next, 4).matches("ID3[\2-\4]|LIST");
      boolean oldTag = file.size() - next == 128 && text(file, next, 3).equals("TAG");
      if (next == file.size() || chunk || tag || oldTag) {
        return true;
      }
    }
    return false;
  }

  private boolean isChunkName(long at) throws IOException {
    return at + CHUNK_HEAD <= file.size() && text(file, at, 4).matches("[ -~]{4}");
  }

  private long sizeOf(long chunk) throws IOException {
    return Integer.toUnsignedLong(bytes(file, chunk + 4, 4).getInt(0));
  }

  private static String text(FileChannel file, long at, int length) throws IOException {
    return ISO_8859_1.decode(bytes(file, at, length)).toString();
  }

  private static ByteBuffer bytes(FileChannel file, long at, int length) throws IOException {
    return fill(file, at, ByteBuffer.allocate(length).order(LITTLE_ENDIAN));
  }

  private static ByteBuffer fill(FileChannel file, long at, ByteBuffer bytes) throws IOException {
    for (int read = 0; read >= 0 && bytes.hasRemaining(); ) {
      read = file.read(bytes, at + bytes.position());
    }
    return bytes.flip();
  }

  public WavFormat format() {
    return format;
  }

  /** The samples in each channel. */
  public long frames() {
    return frames;
  }

  /** The share of the samples that has been read. */
  public double progress() {
    return (double) done / (double) frames;
  }

  /** Reads these channels, interleaved. Returns the frames read: {@code count}, but at the end. */
  public int read(int[] channels, double[] samples, int offset, int count) throws IOException {
    int total = (int) Math.min(count, frames - done);
    int frameBytes = format.frameBytes();
    int next = offset * channels.length;
    for (int left = total; left > 0; ) {
      int part = Math.min(left, BUFFER_BYTES / frameBytes);
      fill(file, start + done * frameBytes, buffer.clear().limit(part * frameBytes));
      if (buffer.limit() < part * frameBytes) {
        throw new IOException(name + " became shorter while it was read");
      }
      for (int frame = 0; frame < part; frame++) {
        for (int channel : channels) {
          double sample =
              format.decode(buffer.array(), frame * frameBytes + channel * format.bytes());
          if (!Double.isFinite(sample)) {
            throw new InputException(
                name,
                "sample %d of channel %d is %s".formatted(done + frame + 1, channel + 1, sample));
          }
          samples[next++] = sample;
        }
      }
      done += part;
      left -= part;
    }
    return total;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}

package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The bytes of a file or pipe: unpacked if gzip, and with ASCII characters as single bytes. */
public final class Source implements Closeable {
  private static final int SIGNATURE_BYTES = 8;
  private static final String GZIP = "\u001f\u008b";
  private static final String NUMPY = "\u0093NUMPY";

  /** UTF-32LE stands before UTF-16LE, whose mark starts its own. */
  private static final List<Charset> MARKED =
      List.of(UTF_8, UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE);

  private final String name;
  private final @Nullable Path file;
  private final InputStream raw;
  private final long size;
  private InputStream bytes;
  private boolean compressed;
  private boolean numpy;

  private Source(String name, @Nullable Path file, InputStream raw) throws IOException {
    this.name = name;
    this.file = file;
    this.raw = file == null ? new Pipe(raw) : raw;
    this.bytes = this.raw;
    this.size = file == null ? 0 : Files.size(file);
  }

  public static Source open(Path path, @Nullable Charset encoding) throws IOException {
    String name = path.toString();
    if (!Files.exists(path)) {
      throw new InputException(name, "no such file");
    }
    if (Files.isDirectory(path)) {
      throw new InputException(name, "this is a directory, not a table");
    }
    if (!Files.isReadable(path)) {
      throw new InputException(name, "no permission to read it");
    }
    Path file = Files.isRegularFile(path) ? path : null;
    return new Source(name, file, new FileInputStream(path.toFile())).unwrap(encoding);
  }

  public static Source of(String name, InputStream stream, @Nullable Charset encoding)
      throws IOException {
    return new Source(name, null, stream).unwrap(encoding);
  }

  private Source unwrap(@Nullable Charset encoding) throws IOException {
    try {
      String head = peek();
      if (head.startsWith(GZIP)) {
        compressed = true;
        bytes = new GZIPInputStream(bytes, 1 << 16);
        head = peek();
      }
      ForeignFiles.refuseBySignature(name, head);
      numpy = head.startsWith(NUMPY);
      Charset charset = numpy ? UTF_8 : skipByteOrderMark(head, encoding);
      if (!charset.equals(UTF_8)) {
        bytes = new Utf8Transcoder(bytes, charset);
      }
      return this;
    } catch (ZipException | EOFException e) {
      close();
      throw damaged();
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /** The first bytes, one character each. A short first line on a pipe is not waited past. */
  private String peek() throws IOException {
    var stream = new PushbackInputStream(bytes, SIGNATURE_BYTES);
    byte[] head = new byte[SIGNATURE_BYTES];
    int length = 0;
    for (int next; length < head.length && (next = stream.read()) >= 0; ) {
      head[length++] = (byte) next;
      if (next == '\n' || next == '\r') {
        break;
      }
    }
    stream.unread(head, 0, length);
    bytes = stream;
    return new String(head, 0, length, ISO_8859_1);
  }

  private Charset skipByteOrderMark(String head, @Nullable Charset stated) throws IOException {
    for (Charset charset : MARKED) {
      String mark = new String("\ufeff".getBytes(charset), ISO_8859_1);
      if (head.startsWith(mark)) {
        bytes.readNBytes(mark.length());
        return charset;
      }
    }
    if (stated != null) {
      return stated;
    }
    // UTF-16 without a mark shows in the zero half of each ASCII character.
    if (head.length() >= 3 && (head.charAt(0) == 0) != (head.charAt(1) == 0)) {
      return head.charAt(0) == 0 ? UTF_16BE : UTF_16LE;
    }
    return UTF_8;
  }

  int read(byte[] buffer, int offset, int length) throws IOException {

    try {
      return bytes.read(buffer, offset, length);
    } catch (ZipException | EOFException e) {
      throw damaged();
    }
  }

  private InputException damaged() {
    return new InputException(name, "the gzip data is damaged or cut short");
  }

  /** Whether a read would return at once. A pipe has until that time to send more or to end. */
  boolean isReadyBy(long nanoTime) throws IOException {
    return !(raw instanceof Pipe pipe) || bytes.available() > 0 || pipe.isReadyBy(nanoTime);
  }

  void beforeWaiting(Flushable output) {
    if (raw instanceof Pipe pipe) {
      pipe.beforeWaiting(output);
    }
  }

  void stopWaiting() {
    if (raw instanceof Pipe pipe) {
      pipe.abandon();
    }
  }

  /** The part of the file that has been read, or NaN for a pipe. */
  double progress() throws IOException {
    return size > 0 && raw instanceof FileInputStream stream
        ? (double) stream.getChannel().position() / size
        : Double.NaN;
  }

  public String name() {
    return name;
  }

  /** The file, if this is one that can be read again. */
  public @Nullable Path file() {
    return file;
  }

  public boolean isCompressed() {
    return compressed;
  }

  public boolean isNumpy() {
    return numpy;
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}

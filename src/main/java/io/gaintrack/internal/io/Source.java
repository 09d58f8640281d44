package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.io.stream.Compression;
import io.gaintrack.internal.io.stream.Metered;
import io.gaintrack.internal.io.stream.Pipe;
import io.gaintrack.internal.io.stream.Utf8Transcoder;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The bytes of a file or pipe: unpacked and, if they are text, with ASCII as single bytes. */
public final class Source implements Closeable {
  /** What the first bytes show the unpacked data to be. */
  public enum Form {
    TEXT,
    JSON,
    NUMPY,
    PARQUET,
    WORKBOOK
  }

  private static final int SIGNATURE_BYTES = 8;
  private static final int JSON_LEAD_BYTES = 1 << 12;
  private static final String ZIP = "PK\u0003\u0004";
  private static final String EMPTY_ZIP = "PK\u0005\u0006";

  /** UTF-32LE stands before UTF-16LE, whose mark starts its own. */
  private static final List<Charset> MARKED =
      List.of(UTF_8, UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE);

  private final String name;
  private final @Nullable Path file;
  private final @Nullable Pipe pipe;
  private final Metered raw;
  private final long size;

  /** What to close, the latest first. */
  private final Deque<Closeable> resources = new ArrayDeque<>();

  private InputStream bytes;
  private Form form = Form.TEXT;

  /** A file that holds just the unpacked bytes, if there is one yet. */
  private @Nullable Path unpackedFile;

  /** Whether the bytes come from a file by now, so that no read waits. */
  private boolean copied;

  private Source(String name, @Nullable Path file, InputStream in) throws IOException {
    this.name = name;
    this.file = file;
    pipe = file == null ? new Pipe(in) : null;
    raw = new Metered(pipe == null ? in : pipe);
    bytes = raw;
    resources.push(raw);
    size = file == null ? 0 : Files.size(file);
    unpackedFile = file;
  }

  public static Source open(Path path, TableFormat format, Consumer<String> notes)
      throws IOException {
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
    return new Source(name, file, new FileInputStream(path.toFile())).unwrap(format, notes);
  }

  public static Source of(
      String name, InputStream stream, TableFormat format, Consumer<String> notes)
      throws IOException {
    return new Source(name, null, stream).unwrap(format, notes);
  }

  private Source unwrap(TableFormat format, Consumer<String> notes) throws IOException {
    try {
      String head = unpack(format.sheet(), notes);
      ForeignFiles.refuseBySignature(name, head);
      if (head.startsWith("\u0093NUMPY")) {
        form = Form.NUMPY;
      } else if (head.startsWith("PAR1\u0015")) {
        form = Form.PARQUET;
      } else if (form == Form.TEXT) {
        Charset charset = skipByteOrderMark(head, format.encoding());
        if (!charset.equals(UTF_8)) {
          bytes = new Utf8Transcoder(bytes, charset);
        }
        form = format.delimiter() == null && startsJson() ? Form.JSON : Form.TEXT;
      }
      return this;
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Takes off every layer of packing, and gives the first bytes of what is inside. */
  private String unpack(@Nullable String sheet, Consumer<String> notes) throws IOException {
    boolean sheetUsed = false;
    for (int layers = 0; ; layers++) {
      String head = peek();
      Compression compression = Compression.bySignature(head);
      if (compression == null && !head.startsWith(ZIP) && !head.startsWith(EMPTY_ZIP)) {
        if (sheet != null && !sheetUsed) {
          throw new InputException(name, "--sheet is for an xlsx workbook or a zip archive");
        }
        return head;
      }
      if (layers == Limits.PACKINGS) {
        throw new InputException(
            name, "it is packed more than the limit of " + Limits.PACKINGS + " times over");
      }
      if (compression != null) {
        InputStream packed = bytes;
        bytes =
            new Unpacked(
                name, compression.title, raw, this::givenBytes, () -> compression.unpack(packed));
      } else {
        var zip = new Zip(name, asFile(), raw, givenBytes());
        resources.push(zip);
        if (zip.isWorkbook()) {
          zip.checkAll();
          form = Form.WORKBOOK;
          return head;
        }
        bytes = zip.openTable(sheet, notes);
        sheetUsed = true;
      }
      resources.push(bytes);
      unpackedFile = null;
    }
  }

  private long givenBytes() {
    return copied ? Math.max(size, raw.count()) : raw.count();
  }

  /** The first bytes, one character each. A short first line on a pipe is not waited past. */
  private String peek() throws IOException {
    byte[] head = new byte[SIGNATURE_BYTES];
    int length = 0;
    for (int next; length < head.length && (next = bytes.read()) >= 0; ) {
      head[length++] = (byte) next;
      if (next == '\n' || next == '\r') {
        break;
      }
    }
    putBack(head, length);
    return new String(head, 0, length, ISO_8859_1);
  }

  private void putBack(byte[] head, int length) throws IOException {
    var stream =
        new PushbackInputStream(bytes, head.length) {
          // Gives the bytes that were put back alone, since a pipe may have no more yet.
          @Override
          public int read(byte[] buffer, int offset, int wanted) throws IOException {
            return super.read(
                buffer, offset, pos < buf.length ? Math.min(wanted, buf.length - pos) : wanted);
          }
        };
    stream.unread(head, 0, length);
    bytes = stream;
  }

  /**
   * Whether the text opens an object, or an array of objects or arrays, below any comments or
   * Markdown fence. "[s]" opens neither.
   */
  private boolean startsJson() throws IOException {
    byte[] head = new byte[JSON_LEAD_BYTES];
    int length = 0;
    String marks = "";
    boolean inComment = false;
    for (int next; length < head.length && (next = bytes.read()) >= 0; ) {
      head[length++] = (byte) next;
      inComment =
          inComment
              ? !LineBuffer.isLineEnd((byte) next)
              : marks.isEmpty() && "#/*`".indexOf(next) >= 0;
      marks += next > ' ' && !inComment ? String.valueOf((char) next) : "";
      if (!marks.isEmpty() && !marks.equals("{") && !marks.equals("[")) {
        break;
      }
    }
    putBack(head, length);
    return List.of("{\"", "{}", "[{", "[[", "[]").contains(marks);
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

  public Form form() {
    return form;
  }

  /** The unpacked bytes that have not been read yet. */
  public InputStream bytes() {
    return bytes;
  }

  /** The unpacked bytes as a file, for a format that is not read from front to back. */
  public Path asFile() throws IOException {
    copied = true;
    if (unpackedFile != null) {
      return unpackedFile;
    }
    Path copy = Files.createTempFile("gaintrack", null);
    copy.toFile().deleteOnExit();
    resources.addLast(() -> Files.deleteIfExists(copy));
    try (OutputStream out = Files.newOutputStream(copy)) {
      bytes.transferTo(out);
    }
    unpackedFile = copy;
    return copy;
  }

  /** Whether a read would return at once. A pipe has until that time to send more or to end. */
  public boolean isReadyBy(long nanoTime) throws IOException {
    return pipe == null || copied || bytes.available() > 0 || pipe.isReadyBy(nanoTime);
  }

  /** Closes the resource with this source, before what it was read from. */
  public void alsoClose(Closeable resource) {
    resources.push(resource);
  }

  void beforeWaiting(Flushable output) {
    if (pipe != null) {
      pipe.beforeWaiting(output);
    }
  }

  void stopWaiting() {
    if (pipe != null) {
      pipe.abandon();
    }
  }

  /** The part of the file that has been read, or NaN if that is not known. */
  double progress() {
    return size > 0 && !copied ? Math.min(1, (double) raw.count() / size) : Double.NaN;
  }

  public String name() {
    return name;
  }

  /** The file, if this is one that can be read again. */
  public @Nullable Path file() {
    return file;
  }

  @Override
  public void close() throws IOException {
    while (!resources.isEmpty()) {
      resources.pop().close();
    }
  }
}

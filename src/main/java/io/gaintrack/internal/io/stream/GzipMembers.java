package io.gaintrack.internal.io.stream;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Unpacks every member of gzip data (RFC 1952). The JDK's stream takes a damaged later member for
 * the end, and Commons Compress's holds back the rows of a live pipe until its buffer is full.
 */
final class GzipMembers extends BulkInput {
  private static final int HEADER_CHECK = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;

  private final InputStream in;
  private final ByteBuffer packed = ByteBuffer.allocate(1 << 16).limit(0);
  private final Inflater inflater = new Inflater(true);
  private final CRC32 checksum = new CRC32();
  private boolean inMember;

  GzipMembers(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    while (length > 0 && (inMember || startMember())) {
      int count = inflate(buffer, offset, length);
      checksum.update(buffer, offset, count);
      if (count > 0) {
        return count;
      }
      if (inflater.finished()) {
        endMember();
      } else if (!fill()) {
        throw new EOFException();
      }
    }
    return length == 0 ? 0 : -1;
  }

  private int inflate(byte[] buffer, int offset, int length) throws ZipException {
    try {
      inflater.setInput(packed);
      return inflater.inflate(buffer, offset, length);
    } catch (DataFormatException e) {
      throw new ZipException(e.getMessage());
    }
  }

  private boolean startMember() throws IOException {
    // Tapes and some downloaders pad with zeros.
    long first = 0;
    while (first == 0) {
      if (!fill()) {
        return false;
      }
      first = littleEndian(1);
    }
    if (first != 0x1f || littleEndian(2) != 0x088b) {
      throw new ZipException("no member starts here");
    }
    long flags = littleEndian(1);
    pass(6);
    pass((flags & EXTRA) == 0 ? 0 : littleEndian(2));
    for (int text : new int[] {NAME, COMMENT}) {
      for (long last = flags & text; last != 0; ) {
        last = littleEndian(1);
      }
    }
    pass((flags & HEADER_CHECK) == 0 ? 0 : 2);
    inflater.reset();
    checksum.reset();
    inMember = true;
    return true;
  }

  private void endMember() throws IOException {
    if (littleEndian(4) != checksum.getValue()
        || (int) littleEndian(4) != (int) inflater.getBytesWritten()) {
      throw new ZipException("wrong checksum");
    }
    inMember = false;
  }

  private void pass(long bytes) throws IOException {
    for (long i = 0; i < bytes; i++) {
      littleEndian(1);
    }
  }

  private long littleEndian(int bytes) throws IOException {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      if (!fill()) {
        throw new EOFException();
      }
      value |= Byte.toUnsignedLong(packed.get()) << (Byte.SIZE * i);
    }
    return value;
  }

  private boolean fill() throws IOException {
    if (!packed.hasRemaining()) {
      int count = in.read(packed.array(), 0, packed.capacity());
      packed.clear().limit(Math.max(0, count));
    }
    return packed.hasRemaining();
  }

  @Override
  public int available() {
    return inMember && !inflater.finished() && packed.hasRemaining() ? 1 : 0;
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }
}

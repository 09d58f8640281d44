package io.gaintrack.internal.io.formats;

import dev.hardwood.InputFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A Parquet file, read a range at a time. The library's own maps all of it, so that resident memory
 * grows with the rows.
 */
final class ParquetBytes implements InputFile {
  private static final long COLLECT_EVERY_BYTES = 1 << 24;

  private final AtomicLong sinceCollection = new AtomicLong();
  private final Path path;
  private final FileChannel file;

  ParquetBytes(Path path) throws IOException {
    this.path = path;
    file = FileChannel.open(path);
  }

  @Override
  public void open() {}

  @Override
  public ByteBuffer readRange(long offset, int length) throws IOException {
    // Given a page that overruns its column, the library asks for no bytes again and again.
    if (length <= 0 || offset < 0 || offset > length() - length) {
      throw new EOFException(length + " bytes at " + offset);
    }
    // A row group outlives the young heap. Left alone, dead ones fill the whole old one first.
    if (sinceCollection.addAndGet(length) > COLLECT_EVERY_BYTES + length) {
      sinceCollection.set(0);
      System.gc();
    }
    ByteBuffer range = ByteBuffer.allocate(length);
    // The JDK reads through a native buffer of the same size, and keeps it.
    while (range.position() < length) {
      range.limit(range.position() + Math.min(length - range.position(), 1 << 18));
      if (file.read(range, offset + range.position()) < 0) {
        throw new EOFException();
      }
    }
    return range.flip();
  }

  @Override
  public long length() throws IOException {
    return file.size();
  }

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}

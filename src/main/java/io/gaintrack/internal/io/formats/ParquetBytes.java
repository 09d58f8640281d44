package io.gaintrack.internal.io.formats;

import dev.hardwood.InputFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * A Parquet file, read a range at a time. The library's own maps all of it, so that resident memory
 * grows with the rows.
 */
final class ParquetBytes implements InputFile {
  private final String name;
  private final FileChannel file;
  private ByteBuffer lent = ByteBuffer.allocate(0);

  ParquetBytes(String name, Path path) throws IOException {
    this.name = name;
    file = FileChannel.open(path);
  }

  @Override
  public void open() {}

  @Override
  public ByteBuffer readRange(long offset, int length) throws IOException {
    requireRange(offset, length);
    return fill(ByteBuffer.allocate(length), offset);
  }

  /** The same, in a buffer that the next call takes back. */
  ByteBuffer borrow(long offset, int length) throws IOException {
    requireRange(offset, length);
    if (lent.capacity() < length) {
      // Snappy would copy a heap buffer into a new native one.
      lent = ByteBuffer.allocateDirect(length + length / 8);
    }
    return fill(lent.slice(0, length), offset);
  }

  private void requireRange(long offset, int length) throws IOException {
    if (length <= 0 || offset < 0 || offset > length() - length) {
      throw new EOFException(length + " bytes at " + offset);
    }
  }

  private ByteBuffer fill(ByteBuffer range, long offset) throws IOException {
    while (range.hasRemaining()) {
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
    return name;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}

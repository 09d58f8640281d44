package io.gaintrack.internal.io.stream;

import java.io.IOException;
import java.io.InputStream;

/** The bytes of a file or pipe as they come, counted. */
public final class Metered extends BulkInput {
  private final InputStream in;
  private long count;
  private boolean failed;

  public Metered(InputStream in) {
    this.in = in;
  }

  public long count() {
    return count;
  }

  /** Whether this stream has thrown, so that the fault is not in the data. */
  public boolean hasFailed() {
    return failed;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    failed = true;
    int read = in.read(buffer, offset, length);
    failed = false;
    count += Math.max(0, read);
    return read;
  }

  @Override
  public int available() throws IOException {
    return in.available();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

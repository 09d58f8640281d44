package io.gaintrack.internal.io.stream;

import java.io.IOException;
import java.io.InputStream;

/** A stream that is written for reads of many bytes, and gives one byte through them. */
public abstract class BulkInput extends InputStream {
  @Override
  public abstract int read(byte[] buffer, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }
}

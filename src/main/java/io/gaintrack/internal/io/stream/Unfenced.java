package io.gaintrack.internal.io.stream;

import java.io.IOException;
import java.io.InputStream;

/** Text in which the fences of a Markdown code block have become # comments. */
public final class Unfenced extends BulkInput {
  private final InputStream in;
  private byte previous = '\n';

  public Unfenced(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int read = in.read(buffer, offset, length);
    for (int i = offset; i < offset + read; i++) {
      if (buffer[i] == '`' && (previous == '\n' || previous == '\r')) {
        buffer[i] = '#';
      }
      previous = buffer[i];
    }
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

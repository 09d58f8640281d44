package io.gaintrack.internal.cli.console;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** System.out, but a write that fails throws. */
public final class StandardOutput extends OutputStream {
  private static final String FULL = "standard output could not be written; is the disk full?";

  /** Whoever was reading the pipe has gone, as {@code head} does. That is no failure. */
  public static final class ReaderGone extends IOException {
    private static final long serialVersionUID = 1;
  }

  @Override
  public void write(int value) throws IOException {
    System.out.write(value);
    flush();
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    System.out.write(bytes, offset, length);
    flush();
  }

  @Override
  public void flush() throws IOException {
    if (System.out.checkError()) {
      throw isPipe() ? new ReaderGone() : new IOException(FULL);
    }
  }

  /** Throws if something that was printed did not arrive, unless its reader has gone. */
  public static void check() throws IOException {
    if (System.out.checkError() && !isPipe()) {
      throw new IOException(FULL);
    }
  }

  /** System.out hides the cause of a failure, but a pipe shows itself by having no position. */
  private static boolean isPipe() {
    try {
      return new FileOutputStream(FileDescriptor.out).getChannel().position() < 0;
    } catch (IOException e) {
      return true;
    }
  }
}

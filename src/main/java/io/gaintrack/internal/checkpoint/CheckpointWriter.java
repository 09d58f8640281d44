package io.gaintrack.internal.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * Writes one checkpoint as checksummed frames; {@link #finish} completes it. Being a stream itself,
 * it can hold another checkpoint. It never closes the stream under it.
 */
public final class CheckpointWriter extends OutputStream {
  private final OutputStream out;
  private final CRC32C checksum = new CRC32C();
  private ByteBuffer payload = ByteBuffer.allocate(512);

  /** Starts a checkpoint of this kind, such as "estimator". */
  public CheckpointWriter(OutputStream out, String kind) throws IOException {
    this.out = out;
    byte[] header = ByteBuffer.allocate(12).putLong(Frames.MAGIC).putInt(Frames.VERSION).array();
    emit(header, header.length);
    writeString(kind);
  }

  @Override
  public void write(int value) throws IOException {
    room(1).put((byte) value);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int part = Math.min(length - done, room(1).remaining());
      payload.put(bytes, offset + done, part);
      done += part;
    }
  }

  public void writeBoolean(boolean value) throws IOException {
    write(value ? 1 : 0);
  }

  public void writeInt(int value) throws IOException {
    room(Integer.BYTES).putInt(value);
  }

  public void writeLong(long value) throws IOException {
    room(Long.BYTES).putLong(value);
  }

  public void writeDouble(double value) throws IOException {
    room(Double.BYTES).putDouble(value);
  }

  /** Writes the length, then the values. */
  public void writeDoubles(double[] values) throws IOException {
    writeInt(values.length);
    for (double value : values) {
      writeDouble(value);
    }
  }

  /** Writes the length in bytes, then UTF-8. */
  public void writeString(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    writeInt(bytes.length);
    write(bytes);
  }

  /** Writes what is buffered, and the empty frame that marks the end. */
  public void finish() throws IOException {
    if (payload.position() > 0) {
      emitFrame();
    }
    emitFrame();
    out.flush();
  }

  private ByteBuffer room(int bytes) throws IOException {
    if (payload.remaining() < bytes) {
      if (payload.capacity() < Frames.MAX_PAYLOAD) {
        payload = ByteBuffer.allocate(2 * payload.capacity()).put(payload.flip());
      } else {
        emitFrame();
      }
    }
    return payload;
  }

  private void emitFrame() throws IOException {
    emit(bytesOf(payload.position()), Integer.BYTES);
    emit(payload.array(), payload.position());
    out.write(bytesOf((int) checksum.getValue()));
    payload.clear();
  }

  private void emit(byte[] bytes, int length) throws IOException {
    checksum.update(bytes, 0, length);
    out.write(bytes, 0, length);
  }

  private static byte[] bytesOf(int value) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
  }

  /** Writes the count, then each string. */
  public void writeStrings(List<String> texts) throws IOException {
    writeInt(texts.size());
    for (String text : texts) {
      writeString(text);
    }
  }
}

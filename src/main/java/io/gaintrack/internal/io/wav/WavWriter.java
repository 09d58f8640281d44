package io.gaintrack.internal.io.wav;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Writes a WAV file whose length is known at the start; as RF64 if it passes 4 GiB. */
public final class WavWriter {
  private static final int DS64_BYTES = 28;
  private static final int SEE_DS64 = -1;

  private final OutputStream out;
  private final WavFormat format;
  private final long dataBytes;
  private final byte[] buffer = new byte[1 << 16];
  private int buffered;
  private long clipped;

  public WavWriter(OutputStream out, WavFormat format, long frames) throws IOException {
    this.out = out;
    this.format = format;
    dataBytes = frames * format.frameBytes();
    byte[] fmt = format.toChunk();
    long riffBytes = 20 + fmt.length + (format.floating() ? 12 : 0) + dataBytes + dataBytes % 2;
    boolean large = riffBytes >= 0xFFFF_FFFFL;
    ByteBuffer header = ByteBuffer.allocate(128).order(LITTLE_ENDIAN);
    put(header, large ? "RF64" : "RIFF").putInt(large ? SEE_DS64 : (int) riffBytes);
    put(header, "WAVE");
    if (large) {
      put(header, "ds64").putInt(DS64_BYTES).putLong(riffBytes + 8 + DS64_BYTES);
      header.putLong(dataBytes).putLong(frames).putInt(0);
    }
    put(header, "fmt ").putInt(fmt.length).put(fmt);
    if (format.floating()) {
      put(header, "fact").putInt(Integer.BYTES).putInt(large ? SEE_DS64 : (int) frames);
    }
    put(header, "data").putInt(large ? SEE_DS64 : (int) dataBytes);
    out.write(header.array(), 0, header.position());
  }

  private static ByteBuffer put(ByteBuffer header, String id) {
    return header.put(id.getBytes(US_ASCII));
  }

  /** Adds the next channel's sample. */
  public void write(double sample) throws IOException {
    if (buffered + format.bytes() > buffer.length) {
      out.write(buffer, 0, buffered);
      buffered = 0;
    }
    clipped += format.encode(sample, buffer, buffered) ? 1 : 0;
    buffered += format.bytes();
  }

  /** Ends the file, and returns how many samples were clipped. */
  public long finish() throws IOException {
    out.write(buffer, 0, buffered);
    if (dataBytes % 2 == 1) {
      out.write(0);
    }
    out.flush();
    return clipped;
  }
}

package io.gaintrack.internal.io.wav;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.gaintrack.internal.io.InputException;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * The {@code fmt } chunk, and the coding of samples that it describes. Full scale is ±1.
 *
 * @param bytes the size of one sample
 * @param bits how many of its highest bits are used
 * @param speakers the extensible header's channel mask
 */
public record WavFormat(
    int rate,
    int channels,
    boolean floating,
    int bytes,
    int bits,
    boolean extensible,
    int speakers) {
  static final int LONGEST_CHUNK = 40;

  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int EXTENSIBLE = 0xFFFE;

  /** What follows the format's number in the GUID of an extensible header. */
  private static final String GUID_TAIL = "000000001000800000aa00389b71";

  public static WavFormat float32(int rate, int channels) {
    return new WavFormat(rate, channels, true, Float.BYTES, Float.SIZE, false, 0);
  }

  static WavFormat parse(String file, ByteBuffer chunk) {
    boolean extensible = chunk.limit() >= 2 && chunk.getChar(0) == EXTENSIBLE;
    if (chunk.limit() < (extensible ? LONGEST_CHUNK : 16)) {
      throw new InputException(file, "the WAV header's fmt chunk is cut short");
    }
    int tag = chunk.getChar(extensible ? 24 : 0);
    if (tag != PCM && tag != FLOAT) {
      throw new InputException(
          file, "its samples are " + codec(tag) + "; convert it to a PCM or float WAV file");
    }
    int channels = chunk.getChar(2);
    int rate = chunk.getInt(4);
    int frameBytes = chunk.getChar(12);
    int bits = chunk.getChar(14);
    int bytes = channels == 0 ? 0 : frameBytes / channels;
    boolean known = tag == PCM ? bytes >= 1 && bytes <= 4 : bytes == 4 || bytes == 8;
    if (!known || rate < 1 || bytes * channels != frameBytes || Math.ceilDiv(bits, 8) != bytes) {
      throw new InputException(
          file,
          "the WAV header is damaged or unusual: %d channels of %d bits in %d bytes, at %d Hz"
              .formatted(channels, bits, frameBytes, rate));
    }
    int used = extensible ? chunk.getChar(18) : 0;
    return new WavFormat(
        rate,
        channels,
        tag == FLOAT,
        bytes,
        used > 0 && used < bits ? used : bits,
        extensible,
        extensible ? chunk.getInt(20) : 0);
  }

  private static String codec(int tag) {
    return switch (tag) {
      case 2, 0x11 -> "ADPCM";
      case 6 -> "A-law";
      case 7 -> "µ-law";
      case 0x31 -> "GSM";
      case 0x55 -> "MP3";
      default -> "compressed (format " + tag + ")";
    };
  }

  /** The chunk's content. */
  byte[] toChunk() {
    int tag = floating ? FLOAT : PCM;
    int length = extensible ? LONGEST_CHUNK : floating ? 18 : 16;
    ByteBuffer chunk = ByteBuffer.allocate(length).order(LITTLE_ENDIAN);
    chunk.putChar((char) (extensible ? EXTENSIBLE : tag)).putChar((char) channels);
    chunk.putInt(rate).putInt(rate * frameBytes()).putChar((char) frameBytes());
    chunk.putChar((char) (extensible ? 8 * bytes : bits));
    if (extensible) {
      chunk.putChar((char) 22).putChar((char) bits).putInt(speakers);
      chunk.putChar((char) tag).put(HexFormat.of().parseHex(GUID_TAIL));
    }
    return chunk.array();
  }

  /** The same coding for some of the channels, which then stand for no speaker. */
  public WavFormat withChannels(int count) {
    return new WavFormat(rate, count, floating, bytes, bits, extensible, 0);
  }

  int frameBytes() {
    return channels * bytes;
  }

  double decode(byte[] data, int at) {
    long raw = 0;
    for (int i = 0; i < bytes; i++) {
      raw = (raw >>> 8) | ((long) data[at + i] << 56);
    }
    if (floating) {
      return bytes == 4 ? Float.intBitsToFloat((int) (raw >> 32)) : Double.longBitsToDouble(raw);
    }
    // Samples of one byte alone are unsigned.
    return (int) ((bytes == 1 ? raw ^ Long.MIN_VALUE : raw) >> 32) * 0x1p-31;
  }

  /** Writes the nearest sample. Returns whether the value was out of range, and so clipped. */
  boolean encode(double value, byte[] data, int at) {
    long raw;
    boolean clipped;
    if (floating) {
      clipped = bytes == 4 && Math.abs(value) > Float.MAX_VALUE;
      float single = clipped ? Math.copySign(Float.MAX_VALUE, (float) value) : (float) value;
      raw = bytes == 4 ? Float.floatToRawIntBits(single) : Double.doubleToRawLongBits(value);
    } else {
      long full = 1L << (bits - 1);
      long nearest = (long) Math.rint(value * (double) full);
      clipped = nearest < -full || nearest >= full;
      raw = (Math.clamp(nearest, -full, full - 1) << (8 * bytes - bits)) + (bytes == 1 ? 128 : 0);
    }
    for (int i = 0; i < bytes; i++) {
      data[at + i] = (byte) (raw >> (8 * i));
    }
    return clipped;
  }
}

package io.gaintrack.internal.io.stream;

import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/** The ways in which one stream of bytes is packed. */
public enum Compression {
  GZIP("gzip", ".gz"),
  BZIP2("bzip2", ".bz2"),
  XZ("xz", ".xz"),
  ZSTD("Zstandard", ".zst");

  /** The history that xz or Zstandard data may refer back to; the latter sets it. */
  public static final int WINDOW_MIB = 128;

  private static final int BUFFER = 1 << 16;

  public final String title;
  private final String ending;

  Compression(String title, String ending) {
    this.title = title;
    this.ending = ending;
  }

  /** {@code head} is the first bytes, one character each. */
  public static @Nullable Compression bySignature(String head) {
    if (head.startsWith("\u001f\u008b")) {
      return GZIP;
    }
    if (head.startsWith("BZh") && head.startsWith("1AY", 4)) {
      return BZIP2;
    }
    if (head.startsWith("\u00fd7zXZ")) {
      return XZ;
    }
    // The parallel tool starts with a frame that is to be skipped.
    return head.startsWith("(\u00b5/\u00fd") || head.startsWith("*M\u0018", 1) ? ZSTD : null;
  }

  /** The one that a file of this name has, if any. */
  public static @Nullable Compression byEnding(String name) {
    for (Compression compression : values()) {
      if (name.endsWith(compression.ending)) {
        return compression;
      }
    }
    return null;
  }

  /** The name without this ending, which it has. */
  public String withoutEnding(String name) {
    return name.substring(0, name.length() - ending.length());
  }

  /** Unpacks all the streams that stand end to end. */
  public InputStream unpack(InputStream in) throws IOException {
    return this == GZIP ? new GzipMembers(in) : Libraries.unpack(this, in);
  }

  /** Closing the stream ends the packed data, and closes {@code out}. */
  public OutputStream pack(OutputStream out) throws IOException {
    return this == GZIP ? new GZIPOutputStream(out, BUFFER, true) : Libraries.pack(this, out);
  }

  /** A class of its own, so that no library is loaded until a file needs it. */
  private static final class Libraries {
    private static final int QUICK_XZ = 1;

    static InputStream unpack(Compression compression, InputStream in) throws IOException {
      if (compression == ZSTD) {
        return new ZstdFrames(in);
      }
      var buffered = new BufferedInputStream(in, BUFFER);
      return compression == XZ
          ? new XZInputStream(buffered, (WINDOW_MIB + 1) << 10)
          : new BZip2CompressorInputStream(buffered, true);
    }

    static OutputStream pack(Compression compression, OutputStream out) throws IOException {
      var buffered = new BufferedOutputStream(out, BUFFER);
      if (compression == ZSTD) {
        return new ZstdOutputStreamNoFinalizer(buffered).setChecksum(true);
      }
      return compression == XZ
          ? new XZOutputStream(buffered, new LZMA2Options(QUICK_XZ))
          : new BZip2CompressorOutputStream(buffered);
    }
  }
}

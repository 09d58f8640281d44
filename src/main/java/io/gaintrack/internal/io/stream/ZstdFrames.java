package io.gaintrack.internal.io.stream;

import com.github.luben.zstd.ZstdDecompressCtx;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * Unpacks Zstandard frames. The library's own stream takes a later frame that is cut for the end.
 */
final class ZstdFrames extends BulkInput {
  private static final int CHUNK = 1 << 16;

  private final InputStream in;
  private final ZstdDecompressCtx decoder = new ZstdDecompressCtx();
  private final byte[] chunk = new byte[CHUNK];
  private final ByteBuffer packed = ByteBuffer.allocateDirect(CHUNK).limit(0);
  private final ByteBuffer unpacked = ByteBuffer.allocateDirect(2 * CHUNK).limit(0);
  private boolean betweenFrames = true;

  ZstdFrames(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    while (!unpacked.hasRemaining()) {
      if (needsInput()) {
        int count = in.read(chunk);
        if (count < 0 && betweenFrames) {
          return -1;
        } else if (count < 0) {
          throw new EOFException();
        }
        packed.clear().put(chunk, 0, count).flip();
      }
      betweenFrames = decoder.decompressDirectByteBufferStream(unpacked.clear(), packed);
      unpacked.flip();
    }
    int count = Math.min(length, unpacked.remaining());
    unpacked.get(buffer, offset, count);
    return count;
  }

  /** A decoder that filled its output may hold more. */
  private boolean needsInput() {
    return !packed.hasRemaining() && (betweenFrames || unpacked.limit() < unpacked.capacity());
  }

  @Override
  public int available() {
    return unpacked.remaining();
  }

  @Override
  public void close() throws IOException {
    decoder.close();
    in.close();
  }
}

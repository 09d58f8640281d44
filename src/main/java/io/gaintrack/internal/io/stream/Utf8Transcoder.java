package io.gaintrack.internal.io.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;

/** Text in another encoding, as UTF-8. It hands on what has arrived and waits for no more. */
public final class Utf8Transcoder extends BulkInput {
  private static final int CHUNK = 1 << 13;

  private final Reader reader;
  private final CharsetEncoder encoder =
      UTF_8.newEncoder().onMalformedInput(CodingErrorAction.REPLACE);
  private final CharBuffer characters = CharBuffer.allocate(CHUNK);
  private final ByteBuffer encoded = ByteBuffer.allocate(3 * CHUNK).flip();

  public Utf8Transcoder(InputStream stream, Charset charset) {
    reader = new InputStreamReader(stream, charset);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    while (!encoded.hasRemaining()) {
      if (reader.read(characters) < 0) {
        return -1;
      }
      encoder.encode(characters.flip(), encoded.clear(), false);
      characters.compact();
      encoded.flip();
    }
    int count = Math.min(length, encoded.remaining());
    encoded.get(buffer, offset, count);
    return count;
  }

  @Override
  public int available() throws IOException {
    return encoded.hasRemaining() || reader.ready() ? 1 : 0;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}

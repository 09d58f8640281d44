package io.gaintrack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.testing.Released;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

/** A version 1 file, read by hand as docs/checkpoints.md describes it. */
class CheckpointLayoutTest {
  @Test
  void theLayoutIsTheDocumentedOne() throws IOException {
    var fixture = Released.fixture("estimator-v1/k1-double.model");
    byte[] stored = fixture.bytes();
    assertThat(stored).startsWith(HexFormat.of().parseHex("894741494E54520A00000001"));
    ByteBuffer in = ByteBuffer.wrap(stored).position(12);
    int end = 16 + in.getInt();
    assertThat(string(in)).isEqualTo("estimator");
    assertThat(string(in)).isEqualTo("k1");
    assertThat(in.getInt()).isEqualTo(2);
    assertThat(string(in) + in.getInt() + " " + in.getDouble()).isEqualTo("mu1 0.001");
    assertThat(string(in) + in.getInt() + " " + in.getDouble()).isEqualTo("noise1 1.0");
    assertThat(in.getInt()).isEqualTo(5);
    assertThat(in.get()).isZero();
    assertThat(in.getLong()).isEqualTo(60);
    double[] theta = new double[5];
    in.asDoubleBuffer().get(theta);
    fixture.check("weights", theta, 0);
    assertThat(end - in.position()).isEqualTo(3 * 5 * Double.BYTES);
    var checksum = new CRC32C();
    checksum.update(stored, 0, end);
    assertThat(in.position(end).getInt()).isEqualTo((int) checksum.getValue());
    assertThat(in.getInt()).isZero();
    checksum.update(new byte[4]);
    assertThat(in.getInt()).isEqualTo((int) checksum.getValue());
    assertThat(in.hasRemaining()).isFalse();
  }

  private static String string(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }
}

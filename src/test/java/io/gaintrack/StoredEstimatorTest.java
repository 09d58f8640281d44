package io.gaintrack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.testing.DriftingStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Version 1 files, each saved after the first 60 rows of {@link #data}. Never write them again. */
class StoredEstimatorTest {
  private static final int SAVED_AT = 60;

  private static DriftingStream data(int n) {
    return DriftingStream.of(n, SAVED_AT + 30, 0.1, 1);
  }

  private static byte[] fixture(String name) throws IOException {
    try (InputStream in = Estimator.class.getResourceAsStream("estimator-v1/" + name + ".model")) {
      return in.readAllBytes();
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void opensWholeAndGoesOnLearning(Setup setup) throws IOException {
    String precision = setup.precision().name().toLowerCase(Locale.ROOT);
    checkStored(setup, 5, fixture(setup.algorithm().name() + "-" + precision));
  }

  @ParameterizedTest
  @ValueSource(ints = {129, 513})
  void theWiderShapesOfAutoOpenToo(int n) throws IOException {
    var setup = new Setup(Algorithm.auto(), Backend.SCALAR, Precision.DOUBLE);
    checkStored(setup, n, fixture("auto-" + n));
  }

  private static void checkStored(Setup setup, int n, byte[] stored) throws IOException {
    DriftingStream data = data(n);
    try (var loaded = Estimator.readFrom(new ByteArrayInputStream(stored), setup.backend());
        var unbroken = setup.create(n)) {
      assertThat(loaded.algorithm()).isEqualTo(setup.algorithm());
      assertThat(Setup.state(loaded)).isEqualTo(stored);
      Setup.feed(unbroken, data, 0, SAVED_AT);
      double tolerance = setup.precision() == Precision.FLOAT ? 1e-3 : 1e-7;
      assertThat(Setup.feed(loaded, data, SAVED_AT, data.steps()))
          .containsExactly(Setup.feed(unbroken, data, SAVED_AT, data.steps()), within(tolerance));
    }
  }

  @Test
  void theLayoutIsTheDocumentedOne() throws IOException {
    byte[] stored = fixture("k1-double");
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
    assertThat(in.getLong()).isEqualTo(SAVED_AT);
    double[] theta = new double[5];
    in.asDoubleBuffer().get(theta);
    try (var filter = Estimator.create(Algorithm.k1(0.001), 5)) {
      Setup.feed(filter, data(5), 0, SAVED_AT);
      assertThat(theta).containsExactly(filter.weights(), within(1e-12));
    }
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

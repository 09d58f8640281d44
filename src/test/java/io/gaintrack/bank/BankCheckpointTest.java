package io.gaintrack.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.testing.Released;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BankCheckpointTest {
  private static final Streams DATA = Streams.of(3, 2, 12);

  /** What the fixtures hold: filter 2 diverges, and filter 1 is reset halfway. */
  static Bank trained(String name, Precision precision, Backend backend) {
    Bank bank = Bank.create(Streams.settings(name, 3), 2, precision, Hardware.of(backend));
    double huge = precision == Precision.DOUBLE ? 1e300 : 1e38;
    for (int step = 0; step < DATA.steps(); step++) {
      if (step == 6) {
        bank.reset(1, new double[] {1, -1});
      }
      double[][] x = DATA.x(step);
      x[2] = step == 4 ? new double[] {huge, huge} : x[2];
      bank.update(x, DATA.y(step));
    }
    return bank;
  }

  private static byte[] fixture(String name) throws IOException {
    return Released.fixture("bank/" + name + "-v1.bank").bytes();
  }

  @ParameterizedTest
  @CsvSource({"k1, DOUBLE, 1e-12", "k2, FLOAT, 1e-5", "kalman, DOUBLE, 1e-12"})
  void version1FilesLoadOnEachBackEndAndGoOn(String name, Precision precision, double tolerance)
      throws IOException {
    byte[] file = fixture(name);
    for (Backend backend : new Backend[] {Backend.SCALAR, Backend.SIMD}) {
      try (Bank loaded = Bank.readFrom(new ByteArrayInputStream(file), Hardware.of(backend));
          Bank expected = trained(name, precision, Backend.SCALAR)) {
        assertThat(loaded.algorithms()).isEqualTo(expected.algorithms());
        assertThat(loaded.steps()).isEqualTo(12);
        assertThat(loaded.divergedAt(2)).hasValue(5);
        double[][] errors = DATA.inOneBlock(loaded);
        double[][] expectedErrors = DATA.inOneBlock(expected);
        assertThat(errors[0]).containsExactly(expectedErrors[0], within(tolerance));
        assertThat(errors[1]).containsExactly(expectedErrors[1], within(tolerance));
        try (var restarted = loaded.estimator(1)) {
          assertThat(restarted.steps()).isEqualTo(18);
        }
      }
    }
  }

  @Test
  void everyCutAndEveryFlippedByteIsRefused() throws IOException {
    byte[] file = fixture("k1");
    for (int i = 0; i < file.length; i++) {
      byte[] flipped = file.clone();
      flipped[i] ^= 0x10;
      for (byte[] damaged : new byte[][] {flipped, Arrays.copyOf(file, i)}) {
        assertThatIOException()
            .isThrownBy(() -> Bank.readFrom(new ByteArrayInputStream(damaged), Hardware.best()))
            .withMessageMatching("(?s).*(checkpoint|gaintrack).*");
      }
    }
  }

  @Test
  void savesToAFileAndNamesOneOfAnotherKind(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("model");
    try (Bank bank = trained("k1", Precision.DOUBLE, Backend.SIMD)) {
      bank.save(file);
      try (Bank loaded = Bank.load(file);
          var filter = bank.estimator(0)) {
        assertThat(Streams.state(loaded)).isEqualTo(Files.readAllBytes(file));
        filter.save(file);
      }
    }
    assertThatIOException()
        .isThrownBy(() -> Bank.load(file))
        .withMessageContainingAll(file.toString(), "estimator");
  }
}

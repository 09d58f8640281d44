package io.gaintrack.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import java.io.InputStream;
import java.util.List;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

class KeyStateTest {
  private static final int FINGERPRINT =
      new Columns("k", "t", "y", List.of("x"), false).fingerprint(StructType.fromDDL("time LONG"));

  /** LMS with mu 1 after one row, x = 1 and y = 8, at time 10: the weight is half way. */
  private static byte[] version1() throws Exception {
    try (InputStream in = KeyStateTest.class.getResourceAsStream("key-state-v1.bin")) {
      return in.readAllBytes();
    }
  }

  @Test
  void version1StillLoads() throws Exception {
    try (Estimator estimator = Estimator.create(Algorithm.lms(1), 1)) {
      assertThat(KeyState.restore(version1(), FINGERPRINT, estimator)).isEqualTo("10");
      assertThat(estimator.weights()).containsExactly(4);
    }
  }

  @Test
  void aNewerVersionIsRefused() throws Exception {
    byte[] state = version1();
    state[0] = 2;
    try (Estimator estimator = Estimator.create(Algorithm.lms(1), 1)) {
      assertThatIOException()
          .isThrownBy(() -> KeyState.restore(state, FINGERPRINT, estimator))
          .withMessageContaining("newer gaintrack");
    }
  }
}

package io.gaintrack.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.gaintrack.Algorithm;
import io.gaintrack.track.Tracker;
import java.io.InputStream;
import java.util.List;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

class KeyStateTest {
  private static final int FINGERPRINT =
      new KeyColumns("k", "t", "y", List.of("x"), false)
          .fingerprint(StructType.fromDDL("time LONG"));

  /** LMS with mu 1 after one row, x = 1 and y = 8, at time 10: the weight is half way. */
  private static byte[] version1() throws Exception {
    try (InputStream in = KeyStateTest.class.getResourceAsStream("key-state-v1.bin")) {
      return in.readAllBytes();
    }
  }

  @Test
  void version1StillLoads() throws Exception {
    try (Tracker tracker = builder().build()) {
      assertThat(KeyState.restore(version1(), FINGERPRINT, tracker)).isEqualTo("10");
      assertThat(tracker.weightValues()).containsExactly(4);
    }
  }

  @Test
  void aNewerVersionIsRefused() throws Exception {
    byte[] state = version1();
    state[0] = 3;
    try (Tracker tracker = builder().build()) {
      assertThatIOException()
          .isThrownBy(() -> KeyState.restore(state, FINGERPRINT, tracker))
          .withMessageContaining("newer gaintrack");
    }
  }

  @Test
  void version1HasNoScalerToGoOnWith() throws Exception {
    byte[] state = version1();
    try (Tracker tracker = builder().standardize(true).build()) {
      assertThatIOException()
          .isThrownBy(() -> KeyState.restore(state, FINGERPRINT, tracker))
          .withMessageContaining("without lags or standardising");
    }
  }

  private static Tracker.Builder builder() {
    return Tracker.builder("y", List.of("x")).algorithm(Algorithm.lms(1)).intercept(false);
  }
}

package io.gaintrack.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.gaintrack.Algorithm;
import io.gaintrack.track.Tracker;
import java.io.InputStream;
import java.util.List;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyStateTest {
  private static final int FINGERPRINT =
      new KeyColumns("k", "t", "y", List.of("x"), false)
          .fingerprint(StructType.fromDDL("time LONG"));

  /** LMS with mu 1 after one row, x = 1 and y = 8, at time 10: the weight is half way. */
  private static byte[] stored(int version) throws Exception {
    try (InputStream in =
        KeyStateTest.class.getResourceAsStream("key-state-v" + version + ".bin")) {
      return in.readAllBytes();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void eachVersionLoadsAndGoesOn(int version) throws Exception {
    try (Tracker tracker = builder().build()) {
      assertThat(KeyState.restore(stored(version), FINGERPRINT, tracker)).isEqualTo("10");
      assertThat(tracker.weightValues()).containsExactly(4);
      tracker.update(new double[] {1}, 8);
      assertThat(tracker.weightValues()).containsExactly(6);
    }
  }

  @Test
  void version2HoldsTheWholeTrackerAndSavesTheSameBytes() throws Exception {
    try (Tracker tracker = builder().build()) {
      var newest = KeyState.restore(stored(2), FINGERPRINT, tracker);
      assertThat(tracker.predict(new double[] {1}).baseline()).isEqualTo(8);
      assertThat(KeyState.save(FINGERPRINT, newest, tracker)).isEqualTo(stored(2));
    }
  }

  @Test
  void aNewerVersionIsRefused() throws Exception {
    byte[] state = stored(1);
    state[0] = 3;
    try (Tracker tracker = builder().build()) {
      assertThatIOException()
          .isThrownBy(() -> KeyState.restore(state, FINGERPRINT, tracker))
          .withMessageContaining("newer gaintrack");
    }
  }

  @Test
  void version1HasNoScalerToGoOnWith() throws Exception {
    byte[] state = stored(1);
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

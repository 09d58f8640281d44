package io.gaintrack.signal;

import static io.gaintrack.signal.EchoScene.TAPS;
import static io.gaintrack.signal.EchoScene.cancel;
import static io.gaintrack.testing.Sounds.scaled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Backend;
import io.gaintrack.signal.EchoScene.Room;
import io.gaintrack.testing.SharedData;
import io.gaintrack.testing.Sounds;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code -Dscenes=16} prints the table of docs/signals.md. */
class EchoAccuracyTest {
  private static final int SCENES = Integer.getInteger("scenes", 2);

  @ParameterizedTest
  @EnumSource
  void itIsAsGoodAsAKalmanFilterTunedForEachScene(Room room) {
    var ours = new DoubleSummaryStatistics();
    var nlms = new DoubleSummaryStatistics();
    var lead = new DoubleSummaryStatistics();
    for (int i = 0; i < SCENES; i++) {
      var scene =
          EchoScene.generate(1000L * List.of(Room.values()).indexOf(room) + i, room, i % 2 == 1);
      double[] microphone = scene.microphone();
      double tuned =
          DoubleStream.of(0.99, 0.997, 0.999, 0.9999, 0.99999)
              .mapToObj(a -> FixedDriftKalman.cancel(scene.far, microphone, TAPS, 128, a))
              .mapToDouble(scene::removedIn)
              .max()
              .orElseThrow();
      double removed = scene.removed();
      ours.accept(removed);
      lead.accept(removed - tuned);
      var plain = AdaptiveFilter.nlms(TAPS, 128, 1, 0.5, Backend.best());
      nlms.accept(scene.removedIn(cancel(plain, scene.far, microphone)));
    }
    if (SCENES > 2) {
      System.out.printf(
          "%s: gaintrack %.1f, tuned %.1f, worst lead %.1f, NLMS %.1f%n",
          room,
          ours.getAverage(),
          ours.getAverage() - lead.getAverage(),
          lead.getMin(),
          nlms.getAverage());
    }
    assertThat(lead.getAverage()).isGreaterThan(room == Room.TWO_CLOCKS ? 3 : -1);
  }

  /** Such a change is orthogonal to the predicted echo, and lies where every variance is tiny. */
  @ParameterizedTest
  @ValueSource(doubles = {0.4, 0.03})
  void aNewReflectionInAnEmptyPartitionIsSoonLearned(double size) {
    var random = new SplittableRandom(1);
    double[] far = Sounds.white(random, 40 * TAPS);
    double[] microphone = scaled(Sounds.white(random, far.length), 1e-3);
    for (int i = 1500; i < far.length; i++) {
      microphone[i] += far[i - 100] + (i < 24 * TAPS ? 0 : size * far[i - 1500]);
    }
    double[] output = cancel(AdaptiveFilter.create(TAPS), far, microphone);
    assertThat(Sounds.quieter(microphone, output, 34 * TAPS)).isGreaterThan(45);
  }

  /** These files have the plain header of 44 bytes, and 16 bits. */
  private static double[] recording(String name) throws Exception {
    var bytes = ByteBuffer.wrap(Files.readAllBytes(SharedData.path("echo/" + name + ".wav")));
    var shorts = bytes.position(44).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    double[] samples = new double[173_920];
    Arrays.setAll(samples, i -> shorts.get(i) / 32768.0);
    return samples;
  }

  @Test
  void itCancelsARecordedEchoAloneAndInDoubleTalkAtAnyLevel() throws Exception {
    double[] far = recording("far");
    double[] echo = recording("mic");
    double[] voice = recording("near");
    for (double share : new double[] {0, 1}) {
      double[] near = scaled(voice, share * Sounds.rms(echo) / Sounds.rms(voice));
      double removed = new EchoScene(far, echo, near).removed();
      assertThat(removed).isGreaterThan(share == 0 ? 20 : 15);
      assertThat(new EchoScene(scaled(far, 1000), echo, near).removed())
          .isCloseTo(removed, within(0.01));
      assertThat(new EchoScene(far, scaled(echo, 1000), scaled(near, 1000)).removed())
          .isCloseTo(removed, within(0.01));
    }
  }

  @Test
  void levelsFarOutsideFloat32DoNotMatter() {
    var scene = EchoScene.generate(7, Room.CHANGED, true);
    double removed = scene.removed();
    assertThat(removed).isGreaterThan(5);
    var extreme =
        new EchoScene(scaled(scene.far, 3e-90), scaled(scene.echo, 7e80), scaled(scene.near, 7e80));
    assertThat(extreme.removed()).isCloseTo(removed, within(0.01));
  }
}

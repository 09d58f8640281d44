package io.gaintrack.internal.signal;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.testing.Sounds;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DelayFinderTest {
  private static final int REACH = 8192;
  private static final int LENGTH = 6 * REACH;
  private static final int TAPS = 1024;

  private final SplittableRandom random = new SplittableRandom(1);

  private static OptionalInt find(double[] input, double[] target) {
    var finder = new DelayFinder(1, REACH, TAPS);
    for (int at = 0; at <= LENGTH; at += 2 * REACH) {
      int count = Math.min(2 * REACH, LENGTH - at);
      finder.add(
          Arrays.copyOfRange(input, at, at + 2 * REACH),
          count,
          Arrays.copyOfRange(target, at, at + 2 * REACH),
          count);
    }
    return finder.delay();
  }

  @ParameterizedTest
  @ValueSource(ints = {-5000, -40, 0, 200, 700, 7000})
  void theTapsCoverTheResponseInDoubleTalk(int lag) {
    double[] source = Sounds.speech(random, LENGTH + 2 * REACH, 16_000);
    double[] echo = Sounds.convolve(source, Sounds.room(random, TAPS, 0, 2000));
    double[] input = Arrays.copyOfRange(source, REACH, REACH + LENGTH);
    double[] target =
        Sounds.plus(
            Sounds.speech(random, LENGTH, 16_000),
            Arrays.copyOfRange(echo, REACH - lag, REACH - lag + LENGTH));
    int expected = lag >= 0 && lag <= TAPS / 4 ? 0 : lag - TAPS / 8;
    assertThat(find(input, target).orElseThrow()).isBetween(expected - 4, expected);
  }

  @Test
  void aFainterArrivalAheadOfThePeakIsKept() {
    double[] input = Sounds.white(random, LENGTH);
    double[] taps = new double[4000];
    taps[3000] = 0.5;
    taps[3700] = 1;
    assertThat(find(input, Sounds.convolve(input, taps))).hasValue(3000 - TAPS / 8);
  }

  @Test
  void unrelatedOrSilentSignalsHaveNone() {
    for (int i = 0; i < 5; i++) {
      double[] voice = Sounds.speech(random, LENGTH, 16_000);
      assertThat(find(voice, Sounds.speech(random, LENGTH, 16_000))).isEmpty();
    }
    assertThat(find(new double[LENGTH], Sounds.white(random, LENGTH))).isEmpty();
  }
}

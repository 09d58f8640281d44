package io.gaintrack.signal;

import static io.gaintrack.testing.Sounds.convolve;
import static io.gaintrack.testing.Sounds.plus;
import static io.gaintrack.testing.Sounds.scaled;

import io.gaintrack.testing.Sounds;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** A far signal, its echo, and all else that the microphone hears. */
final class EchoScene {
  static final int TAPS = 2048;

  /** How the echo path behaves. */
  enum Room {
    STILL,
    DRIFTING,
    CHANGED,
    TWO_CLOCKS
  }

  final double[] far;
  final double[] echo;
  final double[] near;

  EchoScene(double[] far, double[] echo, double[] near) {
    this.far = far;
    this.echo = echo;
    this.near = near;
  }

  /** The seed picks the rate, the source, the room and the noise. The room outlasts the taps. */
  static EchoScene generate(long seed, Room path, boolean doubleTalk) {
    var random = new SplittableRandom(seed);
    int length = 124 * 1024;
    int rate = new int[] {8_000, 16_000, 16_000, 48_000}[random.nextInt(4)];
    double[] far =
        switch (random.nextInt(5)) {
          case 0 -> Sounds.white(random, length);
          case 1 -> Sounds.music(random, length, rate);
          default -> Sounds.speech(random, length, rate);
        };
    int delay = random.nextInt(32, 600);
    double decay = random.nextDouble(1200, 3500);
    Supplier<double[]> room = () -> convolve(far, Sounds.room(random, 3 * TAPS / 2, delay, decay));
    double[] echo = room.get();
    switch (path) {
      case STILL -> {}
      case DRIFTING -> {
        double size = Math.pow(10, random.nextDouble(-1.7, -0.5));
        for (int leg = 0; leg < 4; leg++) {
          double[] added = room.get();
          for (int i = 0; i < length; i++) {
            echo[i] += size * added[i] * Math.clamp(4.0 * i / length - leg, 0, 1);
          }
        }
      }
      case CHANGED -> {
        int at = random.nextInt(length / 3, 2 * length / 3);
        System.arraycopy(room.get(), at, echo, at, length - at);
      }
      case TWO_CLOCKS -> echo = Sounds.resampled(echo, random.nextDouble(-150e-6, 150e-6));
    }
    double level = Sounds.rms(echo);
    double noise = level * Math.pow(10, random.nextDouble(-2.5, -1.3));
    double[] near = scaled(Sounds.white(random, length), noise);
    if (doubleTalk) {
      double[] voice = Sounds.speech(random, length, rate);
      Arrays.fill(voice, 0, random.nextBoolean() ? 0 : length / 2, 0);
      near = plus(near, scaled(voice, level));
    }
    return new EchoScene(far, echo, near);
  }

  double[] microphone() {
    return plus(echo, near);
  }

  /** 10·log₁₀(Σ echo² / Σ (output − near)²) over the last three quarters. */
  double removedIn(double[] output) {
    return Sounds.quieter(echo, plus(output, scaled(near, -1)), echo.length / 4);
  }

  /** With the default filter. */
  double removed() {
    return removedIn(cancel(AdaptiveFilter.create(TAPS), far, microphone()));
  }

  /** The residual, aligned with the target. Closes the filter. */
  static double[] cancel(AdaptiveFilter filter, double[] input, double[] target) {
    try (filter) {
      int length = target.length + filter.latency();
      double[] padded = Arrays.copyOf(target, length);
      filter.process(Arrays.copyOf(input, length * filter.channels()), padded, padded);
      return Arrays.copyOfRange(padded, filter.latency(), length);
    }
  }
}

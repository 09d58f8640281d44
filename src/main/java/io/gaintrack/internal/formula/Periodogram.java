package io.gaintrack.internal.formula;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds the strongest waves in values at uneven places. */
final class Periodogram {
  private static final int STEPS_PER_CYCLE = 3;
  private static final int MOST_STEPS = 150_000;
  private static final int PEAKS = 4;

  private Periodogram() {}

  /** The cycles over the span of the places at which the power peaks, the strongest first. */
  static double[] peaks(double[] places, double[] values, double mostCycles) {
    var range = Arrays.stream(places).summaryStatistics();
    double mean = Arrays.stream(values).average().orElse(0);
    int steps = (int) Math.min(MOST_STEPS, STEPS_PER_CYCLE * mostCycles) + 2;
    int n = places.length;
    double[] cos = new double[n];
    double[] sin = new double[n];
    double[] real = new double[n];
    double[] imaginary = new double[n];
    for (int i = 0; i < n; i++) {
      double turn = (places[i] - range.getMin()) / (range.getMax() - range.getMin());
      cos[i] = Math.cos(2 * Math.PI * turn / STEPS_PER_CYCLE);
      sin[i] = Math.sin(2 * Math.PI * turn / STEPS_PER_CYCLE);
      real[i] = values[i] - mean;
    }
    double[] power = new double[steps + 1];
    for (int k = 1; k < steps; k++) {
      // Each term turns by its own angle from one frequency to the next.
      double realSum = 0;
      double imaginarySum = 0;
      for (int i = 0; i < n; i++) {
        double turned = real[i] * cos[i] - imaginary[i] * sin[i];
        imaginary[i] = real[i] * sin[i] + imaginary[i] * cos[i];
        real[i] = turned;
        realSum += turned;
        imaginarySum += imaginary[i];
      }
      power[k] = realSum * realSum + imaginarySum * imaginarySum;
    }
    return IntStream.range(1, steps)
        .filter(k -> power[k] > power[k - 1] && power[k] >= power[k + 1])
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -power[k]))
        .limit(PEAKS)
        .mapToDouble(k -> (double) k / STEPS_PER_CYCLE)
        .toArray();
  }

  /** What {@link #peaks} costs, in the units of {@link VariableProjection#work}. */
  static long work(int places, double mostCycles) {
    return ((long) Math.min(MOST_STEPS, STEPS_PER_CYCLE * mostCycles)) * places / 8;
  }
}

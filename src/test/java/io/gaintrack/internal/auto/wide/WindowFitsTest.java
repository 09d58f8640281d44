package io.gaintrack.internal.auto.wide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The members that are fitted to the window, against least squares. */
class WindowFitsTest {
  private final Random random = new Random(1);

  private static WindowFits create(Arena arena, int columns) {
    var fits =
        new WindowFits(
            new DenseState(new Workspace(columns, true, false, arena)), columns, _ -> {});
    fits.setLevelled(true);
    return fits;
  }

  private static double[] predictions(WindowFits fits, double[] row) {
    double[] predictions = new double[WindowFits.MEMBERS];
    fits.predict(row, predictions, 0);
    return predictions;
  }

  /** Values that float32 holds exactly. */
  private double[] draw(int columns) {
    return random.ints(columns, -500, 500).asDoubleStream().toArray();
  }

  @Test
  void theSmallestRegressionsAreLeastSquaresOnTheTwoColumnsThatMatter() {
    try (var arena = Arena.ofShared();
        var fading = Estimator.create(Algorithm.rls(0.997), 3)) {
      WindowFits fits = create(arena, 1100);
      for (int t = 0; t < 200; t++) {
        double[] row = draw(1100);
        double y = 7 + 2 * row[3] - row[1090] + 30 * random.nextGaussian();
        double[] few = {row[3], row[1090], 1};
        double[] predictions = predictions(fits, row);
        if (t > 120) {
          assertThat(predictions[0]).isCloseTo(fading.predict(few), within(1e-6));
        }
        fits.learn(row, y);
        fading.update(few, y);
      }
    }
  }

  /**
   * With no noise, conjugate gradients end at the exact weights within as many steps as columns.
   */
  @ParameterizedTest
  @ValueSource(ints = {300, 5000})
  void partialLeastSquaresRecoversExactWeights(int rows) {
    try (var arena = Arena.ofShared()) {
      WindowFits fits = create(arena, 12);
      for (int t = 0; t < rows; t++) {
        double[] row = draw(12);
        // The first rows of the long stream have left the window by its end.
        fits.learn(row, t < rows - 2500 ? 0 : 5 + Arrays.stream(row).sum() + row[2]);
      }
      double[] row = draw(12);
      double[] predictions = predictions(fits, row);
      assertThat(Arrays.copyOfRange(predictions, 2 * Core.MEMBERS, WindowFits.MEMBERS - 1))
          .hasSize(2)
          .containsOnly(new double[] {5 + Arrays.stream(row).sum() + row[2]}, within(1e-5));
    }
  }
}

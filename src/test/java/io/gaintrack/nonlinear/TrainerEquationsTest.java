package io.gaintrack.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;

import io.gaintrack.Backend;
import io.gaintrack.internal.matrix.Vectors;
import io.gaintrack.nonlinear.EkfTrainer.Coupling;
import io.gaintrack.nonlinear.EkfTrainer.Form;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every form against the equations, written out with dense matrices. */
class TrainerEquationsTest {
  private static final Perceptron NETWORK = Perceptron.of(3, 5, 4, 2);
  private static final int SIZE = NETWORK.size();
  private static final int STREAMS = 3;
  private static final Schedule RATE = step -> 0.2 + 0.05 * (double) step;

  private final Random random = new Random(7);

  @Tag("kernel")
  @ParameterizedTest
  @CsvSource({
    "GLOBAL, BATCH, 0.01", "GLOBAL, INVERSION_LEMMA, 0.01", "GLOBAL, SEQUENTIAL, 0.01",
        "GLOBAL, SQUARE_ROOT, 0",
    "NODE, BATCH, 0.01", "NODE, INVERSION_LEMMA, 0.01", "NODE, SEQUENTIAL, 0.01",
        "NODE, SQUARE_ROOT, 0",
    "WEIGHT, BATCH, 0.01", "WEIGHT, INVERSION_LEMMA, 0.01", "WEIGHT, SEQUENTIAL, 0.01",
        "WEIGHT, SQUARE_ROOT, 0"
  })
  void followsTheEquations(Coupling coupling, Form form, double q) {
    // With one group, every form must equal the batch update.
    boolean oneByOne =
        coupling != Coupling.GLOBAL && (form == Form.SEQUENTIAL || form == Form.SQUARE_ROOT);
    for (Backend backend : List.of(Backend.SCALAR, Backend.SIMD)) {
      var reference = new DenseFilter(coupling, NETWORK.initialWeights(1));
      try (EkfTrainer trainer =
          EkfTrainer.builder(NETWORK)
              .coupling(coupling)
              .form(form)
              .backend(backend)
              .initialVariance(1)
              .learningRate(RATE)
              .processNoise(Schedule.constant(q))
              .build(NETWORK.initialWeights(1))) {
        for (int step = 0; step < 20; step++) {
          double[][] inputs = vectors(3);
          double[][] targets = vectors(2);
          trainer.update(inputs, targets);
          reference.update(inputs, targets, RATE.at(step), q, oneByOne);
          assertThat(trainer.weights()).containsExactly(reference.w, within(1e-10));
        }
      }
    }
  }

  private double[][] vectors(int length) {
    double[][] vectors = new double[STREAMS][];
    Arrays.setAll(vectors, _ -> random.doubles(length, -1, 1).toArray());
    return vectors;
  }

  private static final class DenseFilter {
    private final int[] groupOf = new int[SIZE];
    private final double[] w;
    private RealMatrix p = createRealIdentityMatrix(SIZE);

    DenseFilter(Coupling coupling, double[] w) {
      this.w = w;
      int first = 0;
      for (int size : NETWORK.groups()) {
        for (int j = first; j < first + size; j++) {
          groupOf[j] = coupling == Coupling.GLOBAL ? 0 : coupling == Coupling.NODE ? first : j;
        }
        first += size;
      }
    }

    void update(double[][] inputs, double[][] targets, double eta, double q, boolean oneByOne) {
      double[][] rows = new double[2 * STREAMS][SIZE];
      double[] xi = new double[rows.length];
      double[] output = new double[2];
      for (int s = 0; s < STREAMS; s++) {
        NETWORK.differentiate(w, inputs[s], output, Arrays.copyOfRange(rows, 2 * s, 2 * s + 2));
        xi[2 * s] = targets[s][0] - output[0];
        xi[2 * s + 1] = targets[s][1] - output[1];
      }
      double[] change = new double[SIZE];
      int count = oneByOne ? 1 : rows.length;
      for (int l = 0; l < rows.length; l += count) {
        RealMatrix h = MatrixUtils.createRealMatrix(Arrays.copyOfRange(rows, l, l + count));
        RealMatrix ph = p.multiplyTransposed(h);
        RealMatrix r = createRealIdentityMatrix(count).scalarMultiply(1 / eta);
        RealMatrix k = ph.multiply(MatrixUtils.inverse(r.add(h.multiply(ph))));
        double[] left = Arrays.copyOfRange(xi, l, l + count);
        Vectors.addScaled(left, -1, h.operate(change));
        Vectors.addScaled(change, 1, k.operate(left));
        p = withinGroups(p.subtract(k.multiplyTransposed(ph)));
      }
      Vectors.addScaled(w, 1, change);
      p = p.add(createRealIdentityMatrix(SIZE).scalarMultiply(q));
    }

    private RealMatrix withinGroups(RealMatrix matrix) {
      for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
          matrix.multiplyEntry(i, j, groupOf[i] == groupOf[j] ? 1 : 0);
        }
      }
      return matrix;
    }
  }

  @Test
  void thePerceptronsJacobianMatchesFiniteDifferences() {
    for (Perceptron network : List.of(NETWORK, Perceptron.of(4, 3), Perceptron.of(1, 2, 1, 3, 1))) {
      double[] weights = network.initialWeights(2);
      double[] input = random.doubles(network.inputs(), -2, 2).toArray();
      double[] above = new double[network.outputs()];
      double[] below = new double[above.length];
      double[][] jacobian = new double[above.length][weights.length];
      network.differentiate(weights, input, above, jacobian);
      for (int j = 0; j < weights.length; j++) {
        double[] moved = weights.clone();
        moved[j] += 1e-5;
        network.evaluate(moved, input, above);
        moved[j] -= 2e-5;
        network.evaluate(moved, input, below);
        for (int l = 0; l < above.length; l++) {
          assertThat(jacobian[l][j]).isCloseTo((above[l] - below[l]) / 2e-5, within(1e-8));
        }
      }
    }
  }

  @Test
  void aPerceptronsWeightsRunNodeByNodeWithTheBiasFirst() {
    double[] output = new double[1];
    Perceptron.of(1, 2, 1)
        .evaluate(new double[] {1, 2, 3, 4, 5, 6, 7}, new double[] {-0.6}, output);
    assertThat(output[0]).isCloseTo(5 + 6 * Math.tanh(-0.2) + 7 * Math.tanh(0.6), within(1e-14));
  }

  @Test
  void aRampIsLinearInItsSixthRoot() {
    Schedule ramp = Schedule.ramp(729, 1, 10);
    assertThat(new double[] {ramp.at(0), ramp.at(5), ramp.at(10), ramp.at(99)})
        .containsExactly(new double[] {729, 64, 1, 1}, within(1e-10));
  }
}

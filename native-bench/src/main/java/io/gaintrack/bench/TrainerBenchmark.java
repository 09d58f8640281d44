package io.gaintrack.bench;

import io.gaintrack.Backend;
import io.gaintrack.nonlinear.EkfTrainer;
import io.gaintrack.nonlinear.EkfTrainer.Coupling;
import io.gaintrack.nonlinear.EkfTrainer.Form;
import io.gaintrack.nonlinear.Perceptron;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The EKF on a perceptron with two outputs. A call is one example, its Jacobian included. */
@State(Scope.Thread)
public class TrainerBenchmark {
  static final Perceptron NETWORK = Perceptron.of(8, 16, 16, 2);
  private static final int EXAMPLES = 4096;

  @Param("SIMD")
  public Backend backend;

  @Param("GLOBAL")
  public Coupling coupling;

  @Param("SEQUENTIAL")
  public Form form;

  private final double[][] inputs = new double[EXAMPLES][];
  private final double[][] targets = new double[EXAMPLES][];
  private EkfTrainer trainer;
  private int turn;

  @Setup
  public void setUp() {
    var random = new SplittableRandom(1);
    double[] teacher = NETWORK.initialWeights(2);
    for (int t = 0; t < EXAMPLES; t++) {
      inputs[t] = random.doubles(NETWORK.inputs(), -2, 2).toArray();
      double[] exact = new double[NETWORK.outputs()];
      NETWORK.evaluate(teacher, inputs[t], exact);
      targets[t] = Arrays.stream(exact).map(y -> y + 0.1 * random.nextGaussian()).toArray();
    }
    trainer =
        EkfTrainer.builder(NETWORK)
            .backend(backend)
            .coupling(coupling)
            .form(form)
            .build(NETWORK.initialWeights(1));
  }

  @TearDown
  public void tearDown() {
    trainer.close();
  }

  @Benchmark
  public double update() {
    turn = (turn + 1) % EXAMPLES;
    return trainer.update(inputs[turn], targets[turn]);
  }
}

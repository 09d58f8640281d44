package io.gaintrack.nonlinear;

import io.gaintrack.nonlinear.EkfTrainer.Coupling;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Prints the comparison of docs/training.md: the EKF at its defaults against tuned SGD. */
final class TrainingComparison {
  private TrainingComparison() {}

  public static void main(String[] args) {
    for (int seed = 1; seed <= 3; seed++) {
      compare(new RobotArm(seed, 0.02), seed);
    }
  }

  private static void compare(RobotArm task, int seed) {
    Sgd sgd = tune(task, seed);
    double goal = sgd.bestRmse(task, seed);
    print("seed %d, %s: %.4f, %.0f ms", seed, sgd, goal, millis(() -> sgd.bestRmse(task, seed)));
    for (Coupling coupling : Coupling.values()) {
      for (int streams : coupling == Coupling.GLOBAL ? new int[] {1} : new int[] {8, 1}) {
        double[] rmse = task.rmseByEpoch(coupling, streams, seed);
        print(
            "  %s, %d streams: %.4f, level with SGD in epoch %s, %.0f ms",
            coupling,
            streams,
            Arrays.stream(rmse).min().orElseThrow(),
            IntStream.range(0, rmse.length)
                .filter(epoch -> rmse[epoch] <= goal)
                .mapToObj(epoch -> String.valueOf(epoch + 1))
                .findFirst()
                .orElse("none"),
            millis(() -> task.rmseByEpoch(coupling, streams, seed)[0]));
      }
    }
  }

  private static Sgd tune(RobotArm task, int seed) {
    Sgd best = null;
    double least = Double.POSITIVE_INFINITY;
    for (double rate : new double[] {0.03, 0.1, 0.2, 0.4, 0.8}) {
      for (double momentum : new double[] {0, 0.9, 0.97}) {
        for (boolean decays : new boolean[] {false, true}) {
          var candidate = new Sgd(rate, momentum, decays);
          double rmse = candidate.bestRmse(task, seed);
          if (rmse < least) {
            least = rmse;
            best = candidate;
          }
        }
      }
    }
    return best;
  }

  /** The best of three runs, since other load only ever adds time. */
  private static double millis(DoubleSupplier run) {
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 3; round++) {
      long start = System.nanoTime();
      double _ = run.getAsDouble();
      least = Math.min(least, System.nanoTime() - start);
    }
    return least / 1e6;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}

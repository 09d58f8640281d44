package io.gaintrack.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gaintrack.Algorithm;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Results;
import io.gaintrack.experiment.Simulation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SparkSweepTest {
  private static final Problem PROBLEM = new Problem(7, 3, 1, 1, 600, 200);
  private static final Simulation SIMULATION =
      Simulation.of(
          PROBLEM,
          List.of(Algorithm.k1(0.004), Algorithm.idbd(0.003), Algorithm.lms(3), PROBLEM.kalman(0)),
          101,
          42);

  @Test
  void anyNumberOfPartitionsGivesTheLocalBits() {
    Results local = SIMULATION.run();
    assertThat(local.outcomes().get(0).diverged()).isZero();
    assertThat(local.outcomes().get(2).diverged()).isEqualTo(101);

    // Records compare their doubles bit for bit.
    assertThat(SparkSweep.run(Sessions.local(), SIMULATION)).isEqualTo(local);
    for (int partitions : new int[] {1, 2, 3, 7, 8, 50, 1000}) {
      assertThat(SparkSweep.run(Sessions.local(), SIMULATION, partitions))
          .as("%d partitions", partitions)
          .isEqualTo(local);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SparkSweep.run(Sessions.local(), SIMULATION, 0));
  }

  @Test
  void theJobPrintsWhatSimulatePrints() throws Exception {
    String flags =
        "--algorithm k2 --mu 0.001,0.01 --steps 900 --warmup 300 --replications 40 --seed 7 --json";
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(
        List.of(
            "--add-modules=jdk.incubator.vector", "io.gaintrack.internal.cli.Main", "simulate"));
    command.addAll(List.of(flags.split(" ")));
    Process simulate = new ProcessBuilder(command).start();
    String expected = new String(simulate.getInputStream().readAllBytes(), UTF_8);
    assertThat(simulate.waitFor()).isZero();

    Printed printed = sweep(flags + " --partitions 3");
    assertThat(printed.out()).contains("\"rmse\"").isEqualTo(expected);
  }

  @Test
  void theJobHonoursTheBackEndOrRefusesIt() {
    Printed scalar = sweep("--steps 30 --backend scalar --json");
    assertThat(scalar.out()).containsPattern("\"backend\" ?: ?\"scalar\"");
    Printed opencl = sweep("--backend opencl");
    assertThat(opencl.exitCode()).isEqualTo(2);
    assertThat(opencl.err()).contains("simd or scalar");
  }

  @Test
  void theJobFailsIfEveryRunDiverges() {
    Printed printed = sweep("--algorithm lms --mu 9 --steps 900");
    assertThat(printed.exitCode()).isEqualTo(1);
    assertThat(printed.err()).contains("every run diverged");
  }

  private static Printed sweep(String flags) {
    return Printed.by(new SweepJob(), List.of(flags.split(" ")));
  }
}

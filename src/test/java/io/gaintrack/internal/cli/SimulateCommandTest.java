package io.gaintrack.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gaintrack.Algorithm;
import io.gaintrack.experiment.Outcome;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.testing.OpenClDevice;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class SimulateCommandTest {
  private static Cli simulate(String flags, Object... more) {
    String[] words = ("simulate --n 5 --steps 150 " + flags).split(" ", -1);
    return Cli.run(Stream.concat(Stream.of(words), Stream.of(more)).toArray());
  }

  private static JsonNode first(Cli run) {
    return run.json().get("results").get(0);
  }

  @Test
  void theFlagsDescribeTheSimulationAndEachFormatHoldsItsResults() {
    String flags =
        "--drifting 2 --drift-sd 0.5 --noise-sd 2 --warmup 40 --replications 3 --seed 9"
            + " --algorithm kalman --rho 0,0.5";
    var problem = new Problem(5, 2, 0.5, 2, 150, 40);
    Algorithm informed = Algorithm.kalman(0.25, 0.25, 0, 0, 0).withNoise(4).with("rho", 0.5);
    Outcome expected = Simulation.of(problem, List.of(informed), 3, 9).run().outcomes().getFirst();

    JsonNode json = simulate(flags, "--json").json();
    assertThat(json.get("backend").asString()).isEqualTo("simd");
    JsonNode second = json.get("results").get(1);
    assertThat(second.get("algorithm").asString()).isEqualTo("kalman");
    assertThat(second.get("parameter").asDouble()).isEqualTo(0.5);
    assertThat(second.get("rmse").asDouble()).isEqualTo(expected.rmse());
    assertThat(second.get("standardError").asDouble()).isEqualTo(expected.standardError());
    assertThat(second.get("diverged").asInt()).isZero();

    assertThat(simulate(flags, "--csv").out().lines())
        .hasSize(3)
        .startsWith("algorithm,parameter,rmse,standardError,diverged")
        .endsWith("kalman,0.5," + expected.rmse() + "," + expected.standardError() + ",0");
    Cli table = simulate(flags);
    assertThat(table.out()).contains("steps 41 to 150", "rho 0.5", "0 of 3");
    assertThat(table.err()).contains("900 filter steps", "simd");
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Algorithm#names")
  void takesEveryAlgorithm(String name) {
    JsonNode result = first(simulate("--json --backend scalar --algorithm", name));
    assertThat(result.get("rmse").asDouble()).isBetween(1.0, 30.0);
    assertThat(result.get("standardError").isNull()).isTrue();
    assertThat(result.get("parameter").isNull()).isEqualTo(name.matches("auto(-.*)?"));
  }

  @Test
  void runsOnTheChosenDevice() {
    Cli run = simulate("--json --backend opencl --device", OpenClDevice.require().device());
    assertThat(run.json().get("backend").asString()).isEqualTo("opencl");
    assertThat(first(run).get("rmse").asDouble())
        .isCloseTo(first(simulate("--json")).get("rmse").asDouble(), withinPercentage(1e-6));
    String name = Cli.run("devices", "--json").json().at("/devices/0/name").asString();
    assertThat(Cli.run("devices").out()).contains("-bit vectors", "--device 0: " + name);
  }

  @Test
  void failsOnlyIfEveryRunDiverges() {
    assertThat(simulate("--algorithm nlms --mu 1,50").exit()).isZero();
    Cli run = simulate("--algorithm nlms --mu 50");
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).contains("1 of 1");
    assertThat(run.err()).contains("every run diverged");
  }

  @Test
  void writesReports(@TempDir Path folder) {
    Path page = folder.resolve("page.html");
    assertThat(simulate("--mu 0.001,0.002 --report", page).exit()).isZero();
    assertThat(page).content().contains("Simulation of k1", "<svg");
    JsonNode json = Cli.run("paper", "--replications", 1, "--json", "--report", page).json();
    assertThat(page).content().contains("Figure 3");
    assertThat(json.get("results").size()).isEqualTo(70);
    assertThat(json.get("best").size()).isEqualTo(7);
    assertThat(json.at("/best/kalman/rmse").asDouble()).isCloseTo(4.75, withinPercentage(3));
    assertThat(json.at("/best/kalman/published").asDouble()).isEqualTo(4.76);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--warmup 150 | under steps = 150",
        "--drifting 6 | drifting must be 0 to n = 5",
        "--drift-sd NaN | the drift sd must be",
        "--replications 0 | replications must be at least 1",
        "--threads 0 | threads must be",
        "--mu -1 | mu",
        "--algorithm auto --mu 1 | mu",
        "--algorithm kalman --drift 1,2 | drift",
        "--algorithm ls --precision float | double precision only",
        "--algorithm rls --backend opencl | rls needs simd or scalar",
        "--device 0 | --device needs --backend opencl",
        "--json --csv | not both",
        "--report no/such/folder.html | its folder does not exist"
      })
  void refusesBadFlags(String flags, String message) {
    Cli run = simulate(flags);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void refusesAFilterThatCannotFitInMemory() {
    Cli run = Cli.run("simulate", "--n", 1_000_000, "--algorithm", "kalman");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("TB of memory", "k1");
  }
}

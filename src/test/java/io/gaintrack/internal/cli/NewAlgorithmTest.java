package io.gaintrack.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.bank.Bank;
import io.gaintrack.bank.Hardware;
import io.gaintrack.internal.spec.SignError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A definition in the catalog is all that an algorithm needs, to work in the whole product. */
class NewAlgorithmTest {
  @AutoClose private final SignError toy = new SignError();
  @TempDir private Path folder;

  @Test
  void estimatorsBanksAndCheckpointsRunIt() throws IOException {
    Algorithm algorithm = Algorithm.of(toy.name(), Map.of());
    Path file = folder.resolve("model");
    try (Bank bank = Bank.create(List.of(algorithm, algorithm.with("stride", 2)), 2)) {
      bank.updateShared(new double[] {1, -3}, 100);
      bank.save(file);
    }
    try (Bank bank = Bank.load(file);
        Estimator second = bank.estimator(1)) {
      assertThat(bank.weights(0)).containsExactly(0.5, -1.5);
      assertThat(second.weights()).containsExactly(2, -6);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Estimator.create(algorithm, 2, Backend.SCALAR, Precision.FLOAT))
        .withMessageContaining("double precision only");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Bank.create(List.of(algorithm), 2, Precision.DOUBLE, Hardware.of(Backend.OPENCL)))
        .withMessageContaining("sign-error needs simd or scalar");
  }

  @Test
  void trackHasItsFlagAndComparesItsGrid() throws IOException {
    Path rows = Files.writeString(folder.resolve("rows.csv"), "x,y\n" + "1,3\n2,6\n".repeat(60));
    assertThat(Cli.run("track", "--help").out())
        .contains("--stride=S", "For sign-error: length of a step.");
    assertThat(
            Cli.run("track", rows, "--target", "y", "--algorithm", toy.name(), "--stride", 0.75)
                .out())
        .contains("sign-error", "0.75");
    assertThat(
            Cli.run("track", rows, "--target", "y", "--algorithm", toy.name(), "--stride", -1)
                .err())
        .contains("stride must be finite and above 0");
  }

  @Test
  void simulateSweepsItsFreeParameter() {
    Cli run =
        Cli.run(
            "simulate",
            "--algorithm",
            toy.name(),
            "--stride",
            "0.125,0.375",
            "--steps",
            300,
            "--replications",
            2);
    assertThat(run.out()).as(run.err()).contains("sign-error", "0.125", "0.375");
  }
}

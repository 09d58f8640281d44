package io.gaintrack.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class BankTest {
  private static final Hardware SCALAR = Hardware.of(Backend.SCALAR);

  @ParameterizedTest
  @MethodSource("io.gaintrack.Algorithm#names")
  void everyAlgorithmRunsInABank(String name) throws IOException {
    var contract = new BankContract(Streams.settings(name, 3), 3, Precision.DOUBLE, SCALAR);
    contract.agreesWithEstimators();
    contract.keepsItsBitsInAnyBlocksAndAcrossACheckpoint();
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void theScalarBankIsolatesADivergedFilter(Precision precision) throws IOException {
    BankContract.of("k1", 5, precision, SCALAR).isolatesADivergedFilter();
  }

  @ParameterizedTest
  @CsvSource({"k1, 129", "ls, 41", "autostep, 3"})
  void simdRunsWhatDoesNotSuitLanes(String name, int n) {
    new BankContract(Streams.settings(name, 2), n, Precision.DOUBLE, Hardware.of(Backend.SIMD))
        .agreesWithEstimators(Streams.of(2, n, 10));
  }

  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "SIMD"})
  void threadsChangeNoBit(Backend backend) {
    Streams data = Streams.of(301, 20, 40);
    double[][] first = null;
    for (int threads : new int[] {1, 2, 5}) {
      Hardware hardware = Hardware.of(backend).withThreads(threads);
      try (Bank bank = Bank.create(Streams.settings("k1", 301), 20, Precision.DOUBLE, hardware);
          Arena arena = threads == 2 ? Arena.ofConfined() : Arena.ofShared()) {
        double[][] errors = data.inBlock(bank, 0, data.steps(), arena);
        first = threads == 1 ? errors : first;
        assertThat(errors).isDeepEqualTo(first);
      }
    }
  }

  @Test
  void takesHeapSegments() {
    try (Bank bank = Bank.create(List.of(Algorithm.lms(1), Algorithm.lms(0.5)), 1)) {
      double[] errors = new double[4];
      bank.updateAll(
          MemorySegment.ofArray(new double[] {1, 2, 1, 1}),
          MemorySegment.ofArray(new double[] {4, 8, 3, 3}),
          MemorySegment.ofArray(errors));
      // (4) θ = μδx/(1 + 1), so 2 and 4
      assertThat(errors).containsExactly(4, 8, 1, -1);
    }
  }

  @Test
  void startsAFilterFromGivenWeights() {
    try (Bank bank = Bank.create(Streams.settings("k1", 3), 2)) {
      bank.reset(1, new double[] {2, -3});
      assertThat(bank.predictShared(new double[] {1, 10})).containsExactly(0, -28, 0);
    }
  }

  @Test
  void badInputIsNamedAndTeachesNothing() throws IOException {
    Streams data = Streams.of(10, 4, 30);
    try (Bank bank = Bank.create(Streams.settings("k1", 10), 4)) {
      data.inOneBlock(bank);
      byte[] before = Streams.state(bank);
      data.each().get(9).x()[29][2] = Double.NaN;
      assertThatIllegalArgumentException()
          .isThrownBy(() -> data.inOneBlock(bank))
          .withMessage("input 2 of filter 9 in row 29 is NaN, which is not finite");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> bank.updateShared(new double[4], Double.NEGATIVE_INFINITY))
          .withMessage("the target is -Infinity, which is not finite");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> bank.update(new double[10][5], new double[10]))
          .withMessageContaining("x[0] has 5 values");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> bank.update(new double[9][4], new double[10]))
          .withMessageContaining("10 filters");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> bank.reset(0, new double[] {0, Double.NaN, 0, 0}))
          .withMessageContaining("weights[1]");
      MemorySegment ten = MemorySegment.ofArray(new double[10]);
      MemorySegment rows = MemorySegment.ofArray(new double[40]);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> bank.updateAll(rows, ten, ten))
          .withMessageContaining("overlap");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> bank.updateAllShared(rows, ten, ten))
          .withMessageContaining("each step needs");
      assertThatIndexOutOfBoundsException().isThrownBy(() -> bank.weights(10));
      assertThat(Streams.state(bank)).isEqualTo(before);
    }
  }

  /**
   * If an estimator refused a value that the bank had let in, earlier filters would have learned.
   */
  @ParameterizedTest
  @MethodSource("io.gaintrack.Algorithm#names")
  void refusesWhatAnEstimatorRefusesBeforeAnyFilterLearns(String name) throws IOException {
    List<Algorithm> settings = Streams.settings(name, 2);
    for (double value : new double[] {9e19, 1e20, 1e100, Double.MAX_VALUE}) {
      try (Bank bank = Bank.create(settings, 1, Precision.DOUBLE, SCALAR);
          var alone = Estimator.create(settings.get(1), 1, Backend.SCALAR, Precision.DOUBLE)) {
        byte[] before = Streams.state(bank);
        boolean refused =
            catchThrowable(() -> alone.update(new double[] {value}, 1))
                instanceof IllegalArgumentException;
        Throwable failure =
            catchThrowable(() -> bank.update(new double[][] {{1}, {value}}, new double[] {1, 1}));
        if (refused) {
          assertThat(failure).hasMessageContainingAll("filter 1", "too large for " + name);
          assertThat(Streams.state(bank)).isEqualTo(before);
        } else {
          assertThat(failure).isNull();
        }
      }
    }
  }

  @Test
  void refusesWhatCannotBeABank() {
    assertThatIllegalArgumentException().isThrownBy(() -> Bank.create(List.of(), 3));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Bank.create(List.of(Algorithm.k1(1), Algorithm.k2(1)), 3))
        .withMessageContaining("filter 1 is k2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Bank.create(List.of(Algorithm.kalman(1), Algorithm.kalman(1, 2)), 3))
        .withMessageContaining("drift");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Bank.create(Collections.nCopies(1_000_000, Algorithm.kalman(1)), 1000))
        .withMessageContaining("TB of memory");
    assertThatIllegalArgumentException().isThrownBy(() -> SCALAR.withThreads(0));
  }

  @Test
  void useAfterCloseIsRefused() {
    Bank bank = Bank.create(Streams.settings("k1", 2), 1);
    bank.close();
    bank.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> bank.updateShared(new double[1], 0))
        .withMessage("the bank is closed");
    assertThatIllegalStateException().isThrownBy(() -> bank.weights(0));
  }
}

package io.gaintrack.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.testing.OpenClDevice;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenClBankTest {
  /** At 300 weights a work-group shares each filter. */
  @ParameterizedTest
  @CsvSource({
    "lms, 5, DOUBLE",
    "nlms, 5, DOUBLE",
    "k1, 5, DOUBLE",
    "k2, 5, DOUBLE",
    "idbd, 5, DOUBLE",
    "k1, 5, FLOAT",
    "k2, 5, FLOAT",
    "k1, 300, DOUBLE"
  })
  void keepsTheContract(String name, int n, Precision precision) throws IOException {
    var contract = BankContract.of(name, n, precision, OpenClDevice.require());
    contract.agreesWithEstimators();
    contract.keepsItsBitsInAnyBlocksAndAcrossACheckpoint();
    contract.isolatesADivergedFilter();
  }

  @Test
  void aCheckpointMovesToAndFromTheDevice() throws IOException {
    Hardware device = OpenClDevice.require();
    try (Bank bank = Bank.create(Streams.settings("k1", 19), 5)) {
      Streams.of(19, 5, 30).inOneBlock(bank);
      byte[] saved = Streams.state(bank);
      try (Bank moved = Bank.readFrom(new ByteArrayInputStream(saved), device)) {
        assertThat(Streams.state(moved)).isEqualTo(saved);
      }
    }
  }

  @Test
  void refusesAnAlgorithmWithoutAKernel() {
    List<Algorithm> settings = List.of(Algorithm.leastSquares(1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Bank.create(settings, 3, Precision.DOUBLE, Hardware.of(Backend.OPENCL)))
        .withMessageContaining("ls needs simd or scalar");
  }
}

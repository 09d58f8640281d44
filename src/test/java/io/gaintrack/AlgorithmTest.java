package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AlgorithmTest {
  @ParameterizedTest
  @MethodSource("io.gaintrack.Algorithm#names")
  void isAValueThatItsNameAndParametersRebuild(String name) throws Exception {
    Algorithm algorithm = Algorithm.of(name, Map.of());
    assertThat(algorithm.name()).isEqualTo(name);
    assertThat(Algorithm.of(name, algorithm.parameters())).isEqualTo(algorithm);
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(algorithm);
    }
    assertThat(new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
        .isEqualTo(algorithm);
  }

  @Test
  void badParametersAreRefusedByName() {
    var refused = assertThatIllegalArgumentException();
    refused.isThrownBy(() -> Algorithm.k1(0)).withMessageContaining("mu must be");
    refused.isThrownBy(() -> Algorithm.lms(Double.NaN)).withMessageContaining("mu must be");
    refused
        .isThrownBy(() -> Algorithm.k2(0.1).withNoise(-1))
        .withMessageContaining("noise must be");
    refused
        .isThrownBy(() -> Algorithm.k2(0.1).with("lambda", 1))
        .withMessage("k2 has no parameter 'lambda'; it takes mu, noise");
    refused.isThrownBy(() -> Algorithm.k2(0.1).with("mu", 1, 2)).withMessageContaining("one value");
    refused.isThrownBy(() -> Algorithm.of("k3", Map.of())).withMessageContaining("choose from lms");
    refused.isThrownBy(() -> Algorithm.kalman(1, -1)).withMessageContaining("drift must be");
    refused.isThrownBy(() -> Algorithm.kalman(5).with("rho", 2)).withMessageContaining("rho");
  }

  @Test
  void aDriftMatrixMustBeACovariance() {
    var refused = assertThatIllegalArgumentException();
    refused
        .isThrownBy(() -> Algorithm.kalman(new double[][] {{1, 0}, {0}}))
        .withMessageContaining("square");
    refused
        .isThrownBy(() -> Algorithm.kalman(new double[][] {{1, 0.5}, {0, 1}}))
        .withMessageContaining("symmetric");
    refused
        .isThrownBy(() -> Algorithm.kalman(new double[][] {{1, 2}, {2, 1}}))
        .withMessageContaining("semidefinite");
    refused
        .isThrownBy(() -> Algorithm.kalman(new double[][] {{0, 1}, {1, 1}}))
        .withMessageContaining("semidefinite");
    assertThat(
            Algorithm.kalman(new double[][] {{1, 1, 0}, {1, 1, 0}, {0, 0, 0}})
                .parameters()
                .get("drift-matrix"))
        .hasSize(9);
  }
}

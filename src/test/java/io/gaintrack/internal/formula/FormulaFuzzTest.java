package io.gaintrack.internal.formula;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.testing.Mutations;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Any text gives a formula that can be differentiated, or an error that points into the text. */
public class FormulaFuzzTest {
  /** Jazzer's entry point. */
  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, UTF_8);
    Formula formula;
    try {
      formula = FormulaTest.parse(text);
    } catch (FormulaException refusal) {
      assertThat(refusal.getMessage())
          .matches("formula, character \\d+: \\P{Cc}+\n\\P{Cc}+\n +\\^");
      return;
    }
    double[] parameters = {0.7, -2};
    double[] x = {3};
    double value = formula.value(parameters, x);
    if (text.length() < Formula.MAX_DEPTH) {
      Double bracketed = FormulaTest.parse("(" + text + ")").value(parameters, x);
      assertThat(bracketed).isEqualTo(Double.valueOf(value));
    }
    double[] gradient = new double[2];
    formula.gradient(parameters, x, gradient);
    for (int j = 0; j < gradient.length; j++) {
      assertThat(formula.usesParameter(j) || gradient[j] == 0).isTrue();
    }
  }

  @Test
  void mutatedFormulasGiveOnlyClearErrors() throws IOException {
    List<byte[]> samples =
        Stream.of(
                "a*(1-exp[-b*x])",
                "a + b*cos(2*pi*x/12) - sin(x)**-2.5e-1",
                "sqrt(abs(`flow (m³/s)`))/log(a)^.5",
                "atan(tan(-+-a))",
                "(".repeat(199) + "a" + ")".repeat(199))
            .map(text -> text.getBytes(UTF_8))
            .toList();
    Mutations.feed(samples, 10_000, FormulaFuzzTest::fuzzerTestOneInput);
  }
}

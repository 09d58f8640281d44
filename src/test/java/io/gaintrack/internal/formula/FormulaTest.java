package io.gaintrack.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTest {
  /** Over the parameters a and b, and one variable. */
  static Formula parse(String text) {
    return Formula.parse(
        text,
        List.of("a", "b"),
        name -> {
          if (name.equals("x") || name.equals("flow (m³/s)")) {
            return 0;
          }
          throw new IllegalArgumentException("no such column");
        });
  }

  @ParameterizedTest
  @CsvSource({
    "1+2*3, 7",
    "8-3-2, 3",
    "8/4/2, 1",
    "2^3^2, 512",
    "2**3*2, 16",
    "-a^2, -4",
    "a^-1, 0.5",
    "a--b, 5",
    "+a*[b+x], 16",
    "1.5e1+.5+2., 17.5",
    "cos(pi), -1",
    "4*atan(1)/pi, 1",
    "log(exp (b)), 3",
    "sqrt(abs(-16)), 4",
    "tan(pi/4)+sin(pi/6), 1.5",
    "`flow (m³/s)`*a, 10"
  })
  void readsAsMathematicsDoes(String text, double value) {
    assertThat(parse(text).value(new double[] {2, 3}, new double[] {5}))
        .isCloseTo(value, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a*x+b-a*b",
        "a/(b+x)",
        "a^b",
        "x^a*b^2",
        "(-a)^3",
        "exp(-a*x)*log(b)",
        "sqrt(a+b*b)",
        "sin(a*x)*cos(b)",
        "tan(a/2)+atan(b*x)",
        "abs(a-3)*abs(b)",
        "a^a/a"
      })
  void derivativesMatchFiniteDifferences(String text) {
    Formula formula = parse(text);
    var random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      double[] at = random.doubles(2, 0.5, 2).toArray();
      double[] x = {random.nextDouble(0.5, 2)};
      double[] gradient = new double[2];
      formula.gradient(at, x, gradient);
      for (int j = 0; j < 2; j++) {
        double[] moved = at.clone();
        moved[j] += 1e-6;
        double above = formula.value(moved, x);
        moved[j] -= 2e-6;
        assertThat(gradient[j]).isCloseTo((above - formula.value(moved, x)) / 2e-6, within(1e-7));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a*x^b", "sqrt(a*x)", "(x/a)^(1/b)", "a/(1+exp(1000*b))", "exp(-a/x)"})
  void whatIsFlatHasAZeroGradientAndNoNan(String text) {
    double[] gradient = {1, 1};
    parse(text).gradient(new double[] {2, 3}, new double[] {0}, gradient);
    assertThat(gradient).containsExactly(new double[2], within(0.0));
  }

  @ParameterizedTest
  @CsvSource({
    "'', 1, the formula ends", "a+, 3, the formula ends", "a*(x+1, 3, never closed",
        "(a], 3, expected an operator",
    "2x, 2, expected an operator", "a*foo(x), 3, no function", "a*y, 3, no such column",
        "exp*2, 1, in brackets",
    "a−b, 2, U+2212", "a*`x, 3, never closed", "1e999, 1, too large", "a* *b, 4, expected a number"
  })
  void anErrorPointsAtItsCharacter(String text, int character, String cause) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(FormulaException.class)
        .hasMessageContaining("character " + character + ":")
        .hasMessageContaining(cause)
        .hasMessageEndingWith("\n  " + text + "\n  " + " ".repeat(character - 1) + "^");
  }

  @Test
  void nestingAndLengthAreLimitedButALongSumIsFine() {
    for (String opening : List.of("(", "-", "a^", "exp(")) {
      assertThatThrownBy(() -> parse(opening.repeat(20_000) + "a"))
          .hasMessageContaining("more than 200 deep");
    }
    assertThatThrownBy(() -> parse("a+".repeat(50_000) + "a")).hasMessageContaining("longer than");
    double[] gradient = new double[2];
    parse("(".repeat(200) + "b" + ")".repeat(200) + "+a".repeat(40_000))
        .gradient(new double[2], new double[1], gradient);
    assertThat(gradient).containsExactly(40_000, 1);
  }
}

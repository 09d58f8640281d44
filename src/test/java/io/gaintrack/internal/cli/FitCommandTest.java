package io.gaintrack.internal.cli;

import static io.gaintrack.internal.cli.Samples.args;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.testing.NistFile;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class FitCommandTest {
  /** Σxy = 110.2 and Σx² = 55 over the complete rows. */
  private static final String TABLE =
      "x,y,note\n1,2.1,a\n2,3.9,b\n3,6.2,c\n9,NA,d\n4,7.8,e\n5,10.1,f\n";

  private static Cli fit(String flags) {
    return Cli.runWithInput(TABLE, args("fit - " + flags));
  }

  @ParameterizedTest
  @CsvSource({
    "Misra1a, y, b1*(1-exp(-b2*x))",
    "Nelson, log(y), b1 - b2*x1 * exp[-b3*x2]",
    "MGH09, y, b1*(x**2+x*b2) / (x**2+x*b3+b4)"
  })
  void fitsANistFileAsItIs(String name, String target, String model) {
    NistFile file = NistFile.read("nist-nonlinear/" + name);
    double[] start = file.start(1);
    var starts =
        IntStream.range(0, start.length).mapToObj(j -> "b" + (j + 1) + "=" + start[j]).toList();
    JsonNode json =
        Cli.run(
                "fit",
                file.path(),
                "--target",
                target,
                "--model",
                model,
                "--start",
                String.join(",", starts),
                "--json")
            .json();
    assertThat(NistFile.digits(values(json.get("parameters")), file.certified())).isGreaterThan(10);
    assertThat(NistFile.digits(values(json.get("standardErrors")), file.standardErrors()))
        .isGreaterThan(9);
    assertThat(json.get("rss").asDouble() / file.rss()).isCloseTo(1, within(1e-9));
    assertThat(json.get("converged").asBoolean()).isTrue();
  }

  private static double[] values(JsonNode object) {
    return object.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "--target y --model k*x",
    "--model Y=k*X",
    "--target 2 --model k*`x` --method gauss-newton",
    "--model y=k*x --method ekf --lambda 1 --delta 0 --cycles 1"
  })
  void fitsASlopeAndCountsTheSkippedRow(String flags) {
    JsonNode json = fit(flags + " --start k=1 --json").json();
    assertThat(json.at("/parameters/k").asDouble()).isCloseTo(110.2 / 55, within(1e-13));
    assertThat(json.get("rows").asInt()).isEqualTo(5);
    assertThat(json.get("skipped").asInt()).isEqualTo(1);
    assertThat(fit(flags + " --start k=1").out()).contains("2.003636364", "Converged");
  }

  @Test
  void keepsToItsBounds() {
    JsonNode json = fit("--model y=k*x --start k=1 --bounds k=:1.5 --json").json();
    assertThat(json.at("/parameters/k").asDouble()).isEqualTo(1.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --model y=a*b*x --start a=1,b=1                          | 1 | cannot determine
          --model y=a*x^b --start a=50,b=4 --iterations 1          | 1 | steps ran out
          --model y=sqrt(a)*x --start a=999 --method ekf --delta 0 | 1 | left the model's domain
          --model y=a*x --start a=9 --method ekf --cycles 2        | 0 | only approaches
          """)
  void neverClaimsAConvergenceThatItLacks(String flags, int exit, String cause) {
    Cli run = fit(flags + " --json");
    assertThat(run.exit()).isEqualTo(exit);
    assertThat(run.out()).contains("\"converged\":false");
    assertThat(run.err()).contains("not converged", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --model k*x --start k=1                        | give --target
          --model y=k*(x --start k=1                     | character 5
          --model y=k*x+c --start k=1                    | not a parameter in --start
          --model y=k*x --start k=1,c=2                  | which the model lacks
          --model y=x*2 --start x=1                      | both a column and a parameter
          --model y=k*x --start k=1,k=2                  | twice
          --model y=k*x --start k=NaN                    | not a finite number
          --model y=k*note --start k=1                   | line 2
          --model y=log(k-x) --start k=2.5               | line 4
          --model y=k*x --start k=1 --bounds k=2:3       | hold its start
          --model y=k*x --start k=1 --target x           | disagree
          --model y=k*x --start k=1 --method newton      | gauss-newton
          --model y=k*x --start k=1 --lambda 0.5         | ekf method only
          """)
  void refusesBadInputByItsCause(String flags, String cause) {
    Cli run = fit(flags);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(cause);
  }
}

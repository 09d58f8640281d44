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

  /** Σxy/σ² over Σx²/σ², with the standard error 1/√(Σx²/σ²), here 1/√(1 + 1 + 4). */
  @Test
  void knownErrorsWeightTheRowsAndFixTheStandardErrors() {
    String table = "x,y,s\n1,2,1\n2,5,2\n7,,1\n4,6,2\n";
    JsonNode json = Cli.runWithInput(table, args("fit - --model y=k*x --sigma s --json")).json();
    double k = (2 + 2.5 + 6) / 6;
    double chiSquare = Math.pow(2 - k, 2) + Math.pow(2.5 - k, 2) + Math.pow(3 - 2 * k, 2);
    double mean = (2 + 5 / 4.0 + 6 / 4.0) / 1.5;
    double total = Math.pow(2 - mean, 2) + (Math.pow(5 - mean, 2) + Math.pow(6 - mean, 2)) / 4;
    assertThat(json.at("/parameters/k").asDouble()).isCloseTo(k, within(1e-13));
    assertThat(json.at("/standardErrors/k").asDouble()).isCloseTo(1 / Math.sqrt(6), within(1e-13));
    assertThat(json.get("reducedChiSquare").asDouble()).isCloseTo(chiSquare / 2, within(1e-13));
    assertThat(json.get("rSquared").asDouble()).isCloseTo(1 - chiSquare / total, within(1e-13));
    assertThat(
            Cli.runWithInput(table.replace("5,2", "5,0"), args("fit - --model y=k*x --sigma s"))
                .err())
        .contains("line 3, column \"s\"", "above 0");
  }

  @Test
  void writesFittedValuesAndResiduals() {
    Cli run = fit("--model y=k*x --out -");
    assertThat(run.out()).startsWith("row,target,fitted,residual,y,x\n");
    assertThat(Samples.column(run.out(), "row")).containsExactly("1", "2", "3", "5", "6");
    assertThat(Double.parseDouble(Samples.column(run.out(), "residual").getLast()))
        .isCloseTo(10.1 - 5 * 110.2 / 55, within(1e-13));
    assertThat(run.err()).contains("Converged");
  }

  @Test
  void aFitNoBetterThanTheMeanSaysSo() {
    String table = "x,y\n1,5\n2,3\n3,6\n4,2\n5,5\n6,4\n";
    Cli run = Cli.runWithInput(table, args("fit - --model y=a+b*x"));
    assertThat(run.out()).contains("but the fit is no better than the mean");
    assertThat(run.err()).contains("warning");
    assertThat(fit("--model y=a+b*x").out()).doesNotContain("no better");
  }

  @Test
  void aStartThatLeadsToAPoorMinimumGivesWayToABetterOne() {
    var table = new StringBuilder("t,y\n");
    for (int i = 0; i < 60; i++) {
      table.append(i / 5.0).append(',').append(2 * Math.sin(i / 5.0 / 0.3 + 0.7) + 1).append('\n');
    }
    String flags = "fit - --json --model y=a*sin(t/T+c)+d --start a=1,T=1,c=1,d=1";
    Cli run = Cli.runWithInput(table.toString(), args(flags));
    assertThat(run.json().at("/parameters/T").asDouble()).isCloseTo(0.3, within(1e-9));
    assertThat(run.json().at("/parameters/c").asDouble()).isCloseTo(0.7, within(1e-9));
    assertThat(run.json().at("/fromStart/rss").asDouble()).isGreaterThan(100);
    assertThat(run.err()).contains("a better minimum was found");
    Cli kept = Cli.runWithInput(table.toString(), args(flags + " --method gauss-newton"));
    assertThat(kept.json().get("rss").asDouble()).isGreaterThan(100);
    assertThat(kept.err()).contains("T=0.3000000");
    Cli partly =
        Cli.runWithInput(
            table.toString(), args("fit - --json --model y=a*sin(t/T+c)+d --start a=1"));
    assertThat(partly.json().get("rss").asDouble()).isLessThan(1e-20);
    assertThat(partly.err()).contains("\"T\", \"c\", \"d\"");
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
          --model y=k*noet --start k=1                   | Did you mean "note"
          --model y=k*t                                  | names no column
          --model y=x*x                                  | no parameter
          --model y=k*x --bounds c=0:1                   | --bounds names "c"
          --model y=k*sqrt(0-x)                          | no values were found
          --model y=k*x --out - --json                   | both need standard output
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

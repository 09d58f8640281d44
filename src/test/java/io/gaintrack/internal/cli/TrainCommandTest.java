package io.gaintrack.internal.cli;

import static io.gaintrack.internal.cli.Samples.args;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** {@code train}, and {@code predict} and {@code inspect} on what it and the trainer save. */
class TrainCommandTest {
  private static final Path VERSION_1 = SavedModelTest.VERSION_1.resolve("network-v1.model");
  private static final String TABLE = "a,b,u,v\n" + rows(1);

  @TempDir Path folder;

  /** Far from unit scale: u = 1000 + ab/10 and v = sin(a)/100. */
  private static String rows(long seed) {
    var random = new Random(seed);
    var text = new StringBuilder();
    for (int row = 0; row < 400; row++) {
      double a = random.nextDouble(-2, 2);
      double b = random.nextDouble(-500, 500);
      text.append(a + "," + b + "," + (1000 + a * b / 10) + "," + Math.sin(a) / 100 + "\n");
    }
    return text.toString();
  }

  private static Cli train(String flags, Object... more) {
    return Cli.runWithInput(TABLE, args("train - " + flags, more));
  }

  private static Cli predict(String table, Path model, String flags) {
    return Cli.runWithInput(table, args("predict - " + flags + "--model", model));
  }

  @ParameterizedTest
  @CsvSource({
    "--method global",
    "--method node-decoupled",
    "--method fully-decoupled",
    "--form square-root",
    "--form inversion-lemma --streams 3 --backend scalar",
    "'--learning-rate 1,100 --process-noise 1e-4 --split last'"
  })
  void learnsBothTargets(String flags) {
    JsonNode json = train("--target u,v --hidden 8 --epochs 10 --json " + flags).json();
    assertThat(json.at("/rmseByTarget/u").asDouble()).isLessThan(4);
    assertThat(json.at("/rmseByTarget/v").asDouble()).isLessThan(0.001);
    assertThat(json.get("baselineRmse").asDouble()).isBetween(18.0, 30.0);
    assertThat(json.get("rows").asInt()).isEqualTo(320);
    assertThat(json.get("validationRows").asInt()).isEqualTo(80);
    assertThat(json.get("rmseByEpoch")).hasSize(10);
  }

  private static String sine(double noise) {
    var random = new Random(3);
    var text = new StringBuilder("x,y\n");
    for (int row = 0; row < 200; row++) {
      double x = random.nextDouble(-3, 3);
      text.append(x + "," + (Math.sin(3 * x) + noise * random.nextGaussian()) + "\n");
    }
    return text.toString();
  }

  private static JsonNode trainOn(String table, String flags, Object... more) {
    return Cli.runWithInput(table, args("train - --target y --json " + flags, more)).json();
  }

  @ParameterizedTest
  @CsvSource({"global", "node-decoupled", "fully-decoupled"})
  void goesOnWhileValidationImproves(String method) {
    String flags = "--hidden 10 --method " + method;
    double afterTen = trainOn(sine(0), flags + " --epochs 10").get("rmse").asDouble();
    double rmse = trainOn(sine(0), flags).get("rmse").asDouble();
    assertThat(rmse).isLessThan(0.02).isLessThan(afterTen / 2);
  }

  @Test
  void stopsAtTheNoiseAndKeepsTheBestEpoch() {
    JsonNode json = trainOn(sine(0.3), "--hidden 10");
    double[] history =
        json.get("rmseByEpoch").valueStream().mapToDouble(JsonNode::asDouble).toArray();
    assertThat(history.length).isBetween(30, 150);
    assertThat(json.get("rmse").asDouble())
        .isEqualTo(Arrays.stream(history).min().orElseThrow())
        .isLessThan(0.4);
  }

  /** One update takes all the rows, so their order changes only the rounding. */
  @ParameterizedTest
  @CsvSource({"--method global", "--method node-decoupled", "--form square-root"})
  void resumingIsGoingOn(String choice) {
    Path model = folder.resolve("model");
    String flags = "--validation 0 --streams 200 --learning-rate 0.001 --process-noise 0 --epochs ";
    String first = " --hidden 3 --prior-variance 1 " + choice;
    double straight = trainOn(sine(0), flags + 3 + first).at("/rmseByEpoch/2").asDouble();
    assertThat(trainOn(sine(0), flags + 2 + first + " --save", model).get("bestEpoch").asInt())
        .isEqualTo(2);
    double resumed = trainOn(sine(0), flags + "1 --resume", model).at("/rmseByEpoch/0").asDouble();
    assertThat(resumed).isCloseTo(straight, within(1e-9));
    Cli afresh =
        Cli.runWithInput(
            sine(0), args("train - --json --prior-variance 1 " + flags + "1 --resume", model));
    assertThat(afresh.err()).contains("starts afresh");
    assertThat(afresh.json().at("/rmseByEpoch/0").asDouble()).isNotCloseTo(straight, within(1e-6));
  }

  @Test
  void aVersion1NetworkResumesWithoutItsCovariance() {
    Cli run =
        Cli.runWithInput(
            "a,b,u,=1+1\n1,2,3,4\n2,3,4,5\n3,1,2,2\n",
            args("train - --epochs 1 --resume", VERSION_1));
    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(run.err()).contains("the saved network has none");
  }

  @Test
  void theSeedFixesTheResult() {
    String flags = "--target u --hidden 3 --epochs 2 --seed ";
    Cli first = train(flags + 4);
    assertThat(first.err()).contains("epoch 2/2: validation RMSE");
    assertThat(first.out()).isEqualTo(train(flags + 4).out()).isNotEqualTo(train(flags + 5).out());
  }

  @Test
  void aSavedNetworkPredictsAsItScoredAndResumes() {
    Path model = folder.resolve("model");
    double rmse =
        train("--target u,v --hidden 6 --epochs 2 --validation 0 --json --save", model)
            .json()
            .get("rmse")
            .asDouble();
    assertThat(predict(TABLE, model, "--json ").json().get("rmse").asDouble())
        .isCloseTo(rmse, within(1e-12));
    assertThat(predict("a,b,u,v\n" + rows(2), model, "--json ").json().get("rmse").asDouble())
        .isLessThan(2 * rmse);
    JsonNode resumed = train("--validation 0 --json --save", model, "--resume", model).json();
    assertThat(resumed.get("rmse").asDouble()).isLessThan(rmse);
    assertThat(train("--hidden 7 --resume", model).err()).contains("--hidden differs");
    assertThat(train("--target u --resume", model).err()).contains("--target differs");
  }

  /**
   * The file holds two inputs with means 1, 10 and scales 2, 5; one hidden node with the weights
   * 0.5, 1, −2; the outputs 0.25 + 3h and −1 + 4h with means 100, 0 and scales 10, 0.5; and the
   * token −200 for a missing value.
   */
  @Test
  void predictsFromAVersion1File() {
    Cli run =
        predict("day,B,u,a\nmon,-200,1,1\ntue,15,90,3\nwed,10,,1\n", VERSION_1, "--time day ");
    assertThat(run.err()).contains("2 predicted, 1 skipped");
    assertThat(run.out()).startsWith("row,time,target_u,prediction_u,error_u,target_=1+1,");
    assertThat(Samples.column(run.out(), "row")).containsExactly("2", "3");
    assertThat(Samples.column(run.out(), "time")).containsExactly("tue", "wed");
    assertThat(Samples.column(run.out(), "target_u")).containsExactly("90", "");
    double h = Math.tanh(0.5 + 1 - 2);
    assertThat(first(run, "error_u")).isCloseTo(90 - (100 + 10 * (0.25 + 3 * h)), within(1e-12));
    assertThat(first(run, "prediction_=1+1")).isCloseTo(0.5 * (-1 + 4 * h), within(1e-12));
    assertThat(Cli.run("inspect", VERSION_1, "--json").out())
        .contains("\"kind\":\"network\"", "\"hidden\":[1]", "\"size\":7", "\"missing\":[\"-200\"]");
    assertThat(predict("a,c\n1,2\n", VERSION_1, "").exit()).isEqualTo(2);
  }

  private static double first(Cli run, String column) {
    return Double.parseDouble(Samples.column(run.out(), column).getFirst());
  }

  @Test
  void withoutAHeaderNoColumnMayShift() {
    Path model = folder.resolve("model");
    Cli.runWithInput(
            rows(1), args("train - --target 1 --features 2,3 --epochs 1 --json --save", model))
        .json();
    assertThat(predict(rows(2), model, "").out()).startsWith("row,target,prediction,error\n1,");
    assertThat(predict("1,2,3\n4,5,6\n", model, "").err()).contains("has 3 columns", "had 4");
  }

  @ParameterizedTest
  @CsvSource({"global, 1", "node, 5", "weight, 17"})
  void describesATrainersCheckpoint(String coupling, int groups) {
    Path file =
        Path.of("src/test/resources/io/gaintrack/nonlinear", "trainer-" + coupling + "-v1.model");
    assertThat(Cli.run("inspect", file, "--json").out())
        .contains("\"kind\":\"trainer\",\"steps\":10,\"size\":17,\"groups\":" + groups + ",");
    assertThat(predict(TABLE, file, "").err()).contains("EkfTrainer");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --epochs 1                                        | give --target
          --target u --features a,u                         | twice
          --target u --hidden 4,0                           | --hidden
          --target u --hidden 2000,2000                     | decouple
          --target u --epochs 0                             | --epochs
          --target u --streams 0                            | --streams
          --target u --validation 1                         | --validation
          --target u --method sgd                           | node-decoupled
          --target u --learning-rate 0                      | learning rate
          --target u --process-noise 1,2,3                  | one or two
          --target u --form square-root --process-noise 0.1 | process noise 0
          --target u --backend opencl                       | scalar or simd
          """)
  void refusesBadInputByItsCause(String flags, String cause) {
    Path model = folder.resolve("model");
    Cli run = train(flags + " --save", model);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(model).doesNotExist();
  }
}

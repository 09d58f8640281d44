package io.gaintrack.internal.report;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrackReportTest {
  private static final String MODEL = "@class='line' and @stroke='" + Colour.VERMILION.hex + "'";
  private static final String BASELINE = "@class='line' and @stroke='" + Colour.GREY.hex + "'";

  private static String html(TrackReport report) {
    return report.html("data.csv", "y", "k1", Map.of("RMSE", 1234.5678), List.of());
  }

  private static TrackReport oneWeight() {
    return new TrackReport(List.of("x"), () -> new double[] {2});
  }

  @ParameterizedTest
  @ValueSource(strings = {"<script>alert(1)</script>", "=1+1", "\"'><b a='", "&amp; %s %d ]]>"})
  void usersTextStaysText(String text) throws Exception {
    TrackReport report = new TrackReport(List.of(text), () -> new double[] {1});
    report.add(new PredictedRow(1, text, 1, 0, NaN, NaN, NaN));
    Parsed page = Parsed.of(report.html(text, text, text, Map.of(text, 1), List.of(text)));

    assertThat(page.texts("//script")).isEmpty();
    assertThat(page.texts("//h1")).containsExactly("Tracking " + text);
    for (String place : List.of("//dt", "//p", "//figcaption/b", "//td", "//text")) {
      assertThat(page.texts(place)).as(place).contains(text);
    }
    assertThat(page.texts("//svg/@aria-label")).contains("Weight of " + text);
  }

  @Test
  void controlCharactersAndHugeNamesAreTamed() throws Exception {
    String name = "a\0\uD800" + "😀".repeat(500_000) + "z";
    TrackReport report = new TrackReport(List.of(name), () -> new double[] {1});
    report.add(new PredictedRow(1, name, 1, 0, NaN, NaN, NaN));
    String html = report.html(name, name, name, Map.of(), List.of());

    assertThat(html).hasSizeLessThan(20_000);
    assertThat(Parsed.of(html).texts("//td").getFirst()).startsWith("a��😀").endsWith("😀z");
  }

  @Test
  void plotsShowTheValuesAgainstTheirOwnTicks() throws Exception {
    double[] weight = new double[1];
    TrackReport report = new TrackReport(List.of("x"), weight::clone);
    for (int row = 1; row <= 200; row++) {
      double error = row % 2 == 0 ? 3 : -3;
      weight[0] = -row / 10.0;
      report.add(
          new PredictedRow(
              row, null, row + error, row, row - 5, row + (row <= 100 ? 5 : 1), row + error - 7));
    }
    String html = html(report);
    Parsed page = Parsed.of(html);

    List<Double> predictions = page.readOff("Prediction against target", MODEL);
    List<Double> weights = page.readOff("Weight of x", "@class='line'");
    for (int row = 1; row <= 200; row++) {
      assertThat(predictions.get(row - 1)).isCloseTo(row, within(1.0));
      assertThat(weights.get(row - 1)).isCloseTo(-row / 10.0, within(0.3));
    }
    assertThat(page.readOff("Rolling error", MODEL))
        .isNotEmpty()
        .allSatisfy(rmse -> assertThat(rmse).isCloseTo(3, within(0.03)));
    assertThat(page.readOff("Rolling error", BASELINE))
        .isNotEmpty()
        .allSatisfy(rmse -> assertThat(rmse).isCloseTo(7, within(0.03)));
    assertThat(html).contains("held 75% of the targets");
  }

  @Test
  void aPredictionWithNoTargetDoesNotPullItsPointAwayFromTheTargets() throws Exception {
    TrackReport report = oneWeight();
    for (int row = 0; row < 1000; row++) {
      boolean known = row < 998 && row % 2 == 0;
      report.add(
          new PredictedRow(row, null, known ? row % 4 : NaN, known ? row % 4 : 3, NaN, NaN, NaN));
    }
    List<Double> points = Parsed.of(html(report)).readOff("Prediction against target", MODEL);

    assertThat(points.get(0)).isCloseTo(0, within(0.05));
    assertThat(points.get(1)).isCloseTo(2, within(0.05));
    assertThat(points.get(499)).isCloseTo(3, within(0.05));
  }

  @Test
  void aPredictionThatExplodesDoesNotFlattenTheTargets() throws Exception {
    TrackReport report = oneWeight();
    for (int row = 1; row <= 12; row++) {
      report.add(new PredictedRow(row, null, row, Math.pow(10, row), NaN, NaN, NaN));
    }
    String targets = "@class='line' and @stroke='" + Colour.BLACK.hex + "'";

    assertThat(Parsed.of(html(report)).readOff("Prediction against target", targets).get(6))
        .isCloseTo(7, within(0.1));
  }

  @Test
  void tenMillionRowsMakeASmallPageThatKeepsASingleSpike() throws Exception {
    AtomicInteger snapshots = new AtomicInteger();
    TrackReport report =
        new TrackReport(List.of("x"), () -> new double[] {snapshots.incrementAndGet()});
    for (int row = 1; row <= 10_000_000; row++) {
      report.add(new PredictedRow(row, null, row == 7_654_321 ? 500 : row % 7, 3, NaN, NaN, 0));
    }
    String html = html(report);

    assertThat(html).hasSizeLessThan(100_000);
    assertThat(snapshots).hasValueLessThan(3_000);
    assertThat(Parsed.of(html).readOff("Prediction against target", "@class='band'"))
        .filteredOn(value -> value > 10)
        .singleElement()
        .satisfies(spike -> assertThat(spike).isCloseTo(500, within(3.0)));
  }

  @Test
  void fiftyThousandWeightsShowThoseThatMatteredAtAnyTime() throws Exception {
    double[] weights = new Random(1).doubles(50_000, -0.01, 0.01).toArray();
    List<String> names = IntStream.range(0, weights.length).mapToObj(i -> "x" + i).toList();
    TrackReport report = new TrackReport(names, weights::clone);
    for (int row = 1; row <= 1000; row++) {
      weights[49_999] = -5;
      weights[123] = row < 300 ? 9 : 0;
      report.add(new PredictedRow(row, null, row, row, NaN, NaN, NaN));
    }
    String html = html(report);

    assertThat(html).hasSizeLessThan(200_000).contains("The 24 of 50,000 weights");
    assertThat(Parsed.of(html).texts("//figcaption/b")).hasSize(24).startsWith("x49999", "x123");
  }

  @Test
  void anyValuesAndAnyLengthGiveAWellFormedPage() throws Exception {
    double[] awkward = {
      NaN,
      0,
      -0.0,
      1,
      1 + 1e-15,
      -1e-320,
      1e-9,
      1.7e9,
      1e200,
      Double.MAX_VALUE,
      -Double.MAX_VALUE,
      Double.POSITIVE_INFINITY
    };
    Random random = new Random(2);
    for (int trial = 0; trial < 150; trial++) {
      double[] pool =
          random.ints(1 + trial % 3, 0, awkward.length).mapToDouble(i -> awkward[i]).toArray();
      var values = random.ints(0, pool.length).mapToDouble(i -> pool[i]).iterator();
      TrackReport report = new TrackReport(List.of("x"), () -> new double[] {values.next()});
      int rows = trial % 10 == 9 ? 700 : trial % 10;
      for (int row = 1; row <= rows; row++) {
        report.add(
            new PredictedRow(
                row,
                null,
                values.next(),
                values.next(),
                values.next(),
                values.next(),
                values.next()));
      }
      String html = html(report);

      assertThat(html).doesNotContain("NaN", "Infinity");
      assertThat(Parsed.of(html).texts("//figure")).hasSize(rows == 0 ? 0 : rows < 700 ? 3 : 4);
    }
  }

  @Test
  void thePageLoadsNothingAndIgnoresTheLocale() throws Exception {
    TrackReport report = oneWeight();
    report.add(new PredictedRow(1000, null, 0.5, 0.25, 0, 1, 0.75));
    report.add(new PredictedRow(2000, null, 1.5, 1.25, 1, 2, 0.5));
    String expected = html(report);
    Locale original = Locale.getDefault();
    try {
      Locale.setDefault(Locale.forLanguageTag("ar-EG"));
      assertThat(html(report)).isEqualTo(expected);
    } finally {
      Locale.setDefault(original);
    }
    assertThat(Parsed.of(expected).texts("//@src | //@href | //script | //link")).isEmpty();
    assertThat(Parsed.of(expected).texts("//dd")).containsExactly("1,235");
  }
}

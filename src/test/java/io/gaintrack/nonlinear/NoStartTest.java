package io.gaintrack.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.internal.formula.Observations;
import io.gaintrack.internal.formula.StartSearch;
import io.gaintrack.testing.NistFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The search, with no start, against certified minima and against the minimum beside the truth. */
class NoStartTest {
  private static final int SEEDS = Integer.getInteger("seeds", 1);

  /** In units far from 1, and far from 0. */
  static final List<GeneratedCurve> OTHERS =
      List.of(
          curve("spectral line", "b1*exp(-((x-b2)/b3)^2)+b4", 80, 400, 700, 4, "300 588 9 35"),
          curve("dip", "b1-b2/(1+((x-b3)/b4)^2)", 200, 2.8e9, 2.9e9, 2e-3, "1 .1 2.871e9 2e6"),
          curve(
              "rare peak",
              "b1*exp(-(x-b2)^2/(2*b3^2))+b4+b5*x",
              5000,
              0,
              1,
              0.2,
              "5 .731 .001 1 2"),
          curve(
              "three peaks",
              "b1*exp(-((x-b2)/b3)^2)+b4*exp(-((x-b5)/b6)^2)+b7*exp(-((x-b8)/b9)^2)",
              200,
              -5e-6,
              5e-6,
              0.03,
              "1 -3e-6 4e-7 2 1e-6 5e-7 .7 2.2e-6 4e-7"),
          curve("wave", "b1*sin(b2*x+b3)+b4", 60, 0, 12, 0.08, "2 3.1 .7 1"),
          curve("long wave", "b1*cos(2*pi*b2*x+b3)", 3000, 0, 1e-3, 1, "1 440000 2"),
          curve(
              "seasons",
              "b1+b2*(x-2000)+b3*sin(2*pi*(x-b4)/b5)",
              240,
              2000,
              2020,
              0.5,
              "370 2 3 2000.2 1"),
          curve(
              "damped wave",
              "b1*exp(-x/b2)*cos(b3*x+b4)+b5",
              300,
              0,
              0.02,
              0.05,
              "3 .004 9000 -1 .5"),
          curve(
              "two waves",
              "b1*sin(b2*x+b3)+b4*sin(b5*x+b6)",
              250,
              0,
              50,
              0.2,
              "2 1.3 .4 .6 7.7 -2"),
          curve("logistic", "b1/(1+exp(-b2*(x-b3)))+b4", 50, 1950, 2020, 2e4, "3e6 .2 1991 1e5"),
          curve("dose response", "b1+(b2-b1)/(1+(x/b3)^b4)", 40, 1e-9, 1e-6, 1, "5 100 2e-7 1.8"),
          curve(
              "two decays", "b1*exp(-x/b2)+b3*exp(-x/b4)+b5", 150, 0, 3600, 0.01, "5 40 2 900 .3"),
          curve("saturation", "b1*x/(b2+x)", 20, 0.01, 2, 2, "200 .06"),
          curve("compound growth", "b1*b2^x", 30, 0, 300, 5, "100 1.01"),
          curve("shifted log", "b1*log(x-b2)+b3", 40, 105, 200, 0.02, "2 100 1"));

  private static GeneratedCurve curve(
      String name, String model, int rows, double from, double to, double noise, String truth) {
    return new GeneratedCurve(name, model, rows, from, to, noise, ";;" + truth);
  }

  private static double lowestRss(Curve curve, int size, long seed) {
    // The rows of a Curve are y and then the variables, and the search wants y and 1/σ last.
    List<double[]> rows = new ArrayList<>();
    for (double[] row : curve.rows()) {
      rows.add(new double[] {row[1], row[1], row[row.length - 1], row[0], 1});
    }
    double[][] limits = new double[3][size];
    Arrays.fill(limits[0], Double.NEGATIVE_INFINITY);
    Arrays.fill(limits[1], Double.POSITIVE_INFINITY);
    Arrays.fill(limits[2], Double.NaN);
    var search =
        new StartSearch(curve.formula(), new Observations(rows), limits[0], limits[1], seed);
    return Fitter.auto().fit(curve, search.find(limits[2]).getFirst()).rss();
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.nonlinear.NistTest#files")
  void reachesTheCertifiedSumOfSquares(String name) {
    NistFile file = Curve.file(name);
    for (int seed = 1; seed <= SEEDS; seed++) {
      assertThat(lowestRss(Curve.nist(name), file.certified().length, seed) / file.rss())
          .as("%s, seed %d", name, seed)
          .isBetween(1 - 1e-8, 1 + 1e-8);
    }
  }

  @ParameterizedTest
  @FieldSource({"OTHERS", "io.gaintrack.nonlinear.GeneratedCurve#ALL"})
  void isNoWorseThanStartingFromTheTruth(GeneratedCurve model) {
    for (int seed = 1; seed <= SEEDS; seed++) {
      Curve curve = model.draw(seed);
      double nearby = Fitter.gaussNewton().fit(curve, model.truth()).rss();
      assertThat(lowestRss(curve, model.truth().length, seed))
          .as("%s, seed %d", model.name(), seed)
          .isLessThan(1.01 * nearby);
    }
  }
}

package io.gaintrack.nonlinear;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A model and two starts in the manner of one of NIST's 13 other files, on generated data.
 *
 * @param values the first start, the second and the true parameters, divided by semicolons
 */
record GeneratedCurve(
    String name, String model, int rows, double from, double to, double noise, String values) {
  private static final String DECAYS = Curve.NIST.get("Lanczos3");
  private static final String PEAKS = Curve.NIST.get("Gauss1");
  private static final String LANCZOS =
      "1.2 .3 5.6 5.5 6.5 7.6; .5 .7 3.6 4.2 4 6.3; .0951 1 .8607 3 1.5576 5";

  static final List<GeneratedCurve> ALL =
      List.of(
          new GeneratedCurve(
              "Bennett5",
              "b1*(b2+x)^(-1/b3)",
              154,
              7.4,
              12.3,
              2e-3,
              "-2000 50 .8; -1500 45 .85; -2523.5 46.74 .9322"),
          new GeneratedCurve(
              "Chwirut1",
              Curve.NIST.get("Chwirut2"),
              214,
              0.5,
              6,
              3.4,
              ".1 .01 .02; .15 .008 .01; .19 .00613 .0105"),
          new GeneratedCurve(
              "Gauss2",
              PEAKS,
              250,
              1,
              250,
              2.3,
              "96 .009 103 106 18 72 151 18; 98 .0105 103 105 20 73 150 20;"
                  + " 99 .011 101.9 107 23.6 72 153.3 19.5"),
          new GeneratedCurve(
              "Gauss3",
              PEAKS,
              250,
              1,
              250,
              2.3,
              "94.9 .009 90.1 113 20 73.8 140 20; 96 .0096 80 110 25 74 139 25;"
                  + " 98.9 .0109 100.7 111.6 23.3 73.7 147.8 19.7"),
          new GeneratedCurve(
              "Hahn1",
              Curve.NIST.get("Thurber"),
              236,
              14,
              850,
              0.08,
              "10 -1 .05 -1e-5 -.05 .001 -1e-6; 1 -.1 .005 -1e-6 -.005 1e-4 -1e-7;"
                  + " 1.078 -.1227 .004086 -1.426e-6 -.00576 2.405e-4 -1.231e-7"),
          new GeneratedCurve("Lanczos1", DECAYS, 24, 0, 1.15, 1e-13, LANCZOS),
          new GeneratedCurve("Lanczos2", DECAYS, 24, 0, 1.15, 1e-6, LANCZOS),
          new GeneratedCurve(
              "MGH10",
              "b1*exp(b2/(x+b3))",
              16,
              50,
              125,
              2.6,
              "2 400000 25000; .02 4000 250; .00561 6181 345.2"),
          new GeneratedCurve(
              "Misra1b",
              "b1*(1-(1+b2*x/2)^-2)",
              14,
              77,
              760,
              0.08,
              "500 1e-4; 300 2e-4; 338 3.9e-4"),
          new GeneratedCurve(
              "Misra1c",
              "b1*(1-(1+2*b2*x)^-.5)",
              14,
              77,
              760,
              0.06,
              "500 1e-4; 600 2e-4; 636.4 2.08e-4"),
          new GeneratedCurve(
              "Misra1d",
              "b1*b2*x/(1+b2*x)",
              14,
              77,
              760,
              0.07,
              "500 1e-4; 450 3e-4; 437.4 3.02e-4"),
          new GeneratedCurve(
              "Rat43",
              "b1/(1+exp(b2-b3*x))^(1/b4)",
              15,
              1,
              15,
              28,
              "100 10 1 1; 700 5 .75 1.3; 699.6 5.277 .7596 1.279"),
          new GeneratedCurve(
              "Roszman1",
              "b1-b2*x-atan(b3/(x-b4))/pi",
              25,
              -4870,
              -460,
              5e-3,
              ".1 -1e-5 1000 -100; .2 -5e-6 1200 -150; .202 -6.2e-6 1204 -181.3"));

  /** Start 1 or 2. */
  double[] start(int number) {
    String[] fields = values.split(";", -1)[number - 1].strip().split(" ", -1);
    return Arrays.stream(fields).mapToDouble(Double::parseDouble).toArray();
  }

  double[] truth() {
    return start(3);
  }

  Curve draw(long seed) {
    var random = new Random(seed);
    double[] truth = truth();
    Curve curve = Curve.of(model, truth.length, new double[rows][2]);
    for (int i = 0; i < rows; i++) {
      double[] row = curve.rows()[i];
      row[1] = from + (to - from) * i / (rows - 1);
      row[0] = curve.formula().value(truth, row) + noise * random.nextGaussian();
    }
    return curve;
  }

  @Override
  public String toString() {
    return name;
  }
}

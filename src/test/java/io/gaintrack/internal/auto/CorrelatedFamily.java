package io.gaintrack.internal.auto;

import java.util.Arrays;
import java.util.function.Function;

/** Kinds of wide stream whose columns are lags and neighbours, and so are strongly correlated. */
// The ordinal is part of the seed: add new families at the end.
@SuppressWarnings({"ImmutableEnumChecker", "EnumOrdinal"})
enum CorrelatedFamily {
  INDEX(false, s -> index(s, s.random.nextDouble(1.3))),
  TRANSIT(false, CorrelatedFamily::transit),
  LOAD(false, CorrelatedFamily::load),
  SHARE(true, CorrelatedFamily::share),
  SHOPS(true, CorrelatedFamily::shops),
  WIND(true, CorrelatedFamily::wind),
  BRIDGE(true, CorrelatedFamily::bridge),
  SOLAR(true, CorrelatedFamily::solar);

  /** Whether nothing was chosen by looking at this family. */
  final boolean heldOut;

  private final Function<Signals, Series> recipe;

  CorrelatedFamily(boolean heldOut, Function<Signals, Series> recipe) {
    this.heldOut = heldOut;
    this.recipe = recipe;
  }

  /** A stream of this many rows, less those that its lags use up. */
  Series generate(int seed, int length) {
    return recipe.apply(new Signals(1000L * seed + ordinal() + 701, length));
  }

  /** Returns that share a market, ten sectors and their spells of turbulence. */
  private static double[][] returns(Signals s, int count) {
    double[] mood = s.smooth(0.97);
    double[] market = s.white();
    double[][] sectors = Family.several(10, _ -> s.white());
    return Family.several(
        count,
        i -> {
          double beta = s.random.nextDouble(0.5, 1.5);
          double own = s.random.nextDouble(0.6, 1.6);
          return s.column(
              t ->
                  Math.exp(0.3 * mood[t])
                      * (beta * market[t] + 0.6 * sectors[i % 10][t] + own * s.heavy(5)));
        });
  }

  /**
   * An index on its 500 members and their first lags, with little noise.
   *
   * @param spread the standard deviation of the log of a member's weight
   */
  static Series index(Signals s, double spread) {
    double[][] members = returns(s, 500);
    double[][] weights = Family.several(500, _ -> s.walk(Math.exp(spread * s.normal()) / 500, 0));
    return Series.lagged("index", 1, s.combine(weights, members, _ -> 0.005 * s.normal()), members);
  }

  /** One share on 400 others and their first lags: mostly noise. */
  private static Series share(Signals s) {
    double[][] shares = returns(s, 401);
    return Series.lagged("share", 1, shares[400], Arrays.copyOf(shares, 400));
  }

  /** Entries at 60 stations, 72 times a day, with two rush hours and quiet weekends. */
  private static Series transit(Signals s) {
    double[] city = s.smooth(0.98);
    double[][] lines = Family.several(6, _ -> s.smooth(0.9));
    double[][] counts =
        Family.several(
            60,
            i -> {
              double size = Math.exp(4.3 + 0.7 * s.normal());
              double morning = s.random.nextDouble(3);
              double evening = s.random.nextDouble(3);
              double shift = 0.02 * s.normal();
              double[] own = s.smooth(0.6);
              return s.column(
                  t -> {
                    double hour = t % 72 / 72.0 + shift;
                    boolean weekend = t / 72 % 7 > 4;
                    double rush =
                        morning * bump(hour, 0.15, 0.05) + evening * bump(hour, 0.66, 0.06);
                    double usual =
                        (weekend ? 0.25 : 1) * rush + (weekend ? 1.4 : 1) * bump(hour, 0.5, 0.3);
                    return count(
                        s, size * usual * Math.exp(0.06 * (city[t] + lines[i % 6][t] + own[t])));
                  });
            });
    return Series.lagged(
        "transit", s.random.nextInt(10, 40), counts[59], Arrays.copyOf(counts, 59));
  }

  /** Half-hourly load on a week of its own past and of the temperature's. */
  private static Series load(Signals s) {
    double[] weather = s.smooth(0.995);
    double[] day = s.wave(48);
    double[] temperature = s.column(t -> 4 * weather[t] + 4 * day[t] + 0.2 * s.normal());
    double[] felt = s.filter(0.9, temperature);
    double[][] harmonics = Family.several(8, k -> s.wave(48.0 / (k + 1)));
    double[] weekend =
        s.filter(0.8, s.column(t -> t / 48 % 7 > 4 ? -0.03 * (1 + harmonics[1][t] / 2) : 0));
    double[] stray = s.filter(0.7, s.smooth(0.96));
    double noise = s.logUniform(0.001, 0.02);
    double[] load =
        s.column(
            t -> {
              double log = weekend[t] + 1.2e-5 * felt[t] * felt[t] + 0.006 * stray[t];
              for (int k = 0; k < harmonics.length; k++) {
                log += 0.1 * harmonics[k][t] / (k + 1);
              }
              return 100 * Math.exp(log + noise * s.heavy(4));
            });
    return Series.lagged("load", 336, load, temperature);
  }

  /** One shop's daily sales on four weeks of 40 shops' sales, with promotions and closed days. */
  private static Series shops(Signals s) {
    double[] week = new Signals(s.random.nextLong(), 7).white();
    double[] year = s.wave(365);
    double[] promotion = s.held(7);
    double[] open = s.column(_ -> s.chance(0.02) ? 0 : 1);
    double[][] sales =
        Family.several(
            41,
            _ -> {
              double[] trend = s.walk(3 + s.normal(), 0.01);
              double response = s.random.nextDouble(0.5);
              return s.column(
                  t ->
                      open[t]
                          * count(
                              s,
                              Math.exp(
                                  trend[t]
                                      + 0.3 * week[t % 7]
                                      + 0.2 * year[t]
                                      + (promotion[t] > 1 ? response : 0))));
            });
    return Series.lagged("shops", 28, sales[40], Arrays.copyOf(sales, 40));
  }

  /** A mast's wind on the past of 80 others, along which gusts travel at a changing speed. */
  private static Series wind(Signals s) {
    double[] speed = s.smooth(0.995);
    double[][] field = new double[81][s.length];
    for (int t = 1; t < s.length; t++) {
      double carried = 0.5 + 0.3 * Math.tanh(speed[t]);
      for (int i = 0; i < field.length; i++) {
        double upwind = i == 0 ? 3 * s.normal() : field[i - 1][t - 1];
        field[i][t] =
            0.99 * (carried * upwind + (1 - carried) * field[i][t - 1]) + 0.2 * s.normal();
      }
    }
    double[][] masts =
        Family.several(
            81, i -> s.column(t -> Math.abs(6 + 2 * speed[t] + field[i][t] + 0.4 * s.normal())));
    return Series.lagged("wind", 12, masts[80], Arrays.copyOf(masts, 80));
  }

  /** One of 13 noisy gauges on a structure with 30 resonances, on 60 lags of all. */
  private static Series bridge(Signals s) {
    double[] traffic = s.smooth(0.99);
    double[][] modes =
        Family.several(
            30,
            _ -> {
              double pull = 2 * 0.98 * Math.cos(s.logUniform(0.1, 2.5));
              double[] mode = new double[s.length];
              for (int t = 2; t < s.length; t++) {
                mode[t] =
                    pull * mode[t - 1]
                        - 0.98 * 0.98 * mode[t - 2]
                        + Math.exp(0.4 * traffic[t]) * s.normal();
              }
              return mode;
            });
    double[][] gauges =
        Family.several(
            13,
            _ ->
                s.combine(
                    Family.several(30, _ -> s.walk(s.normal(), 0)), modes, _ -> 3 * s.normal()));
    return Series.lagged("bridge", 60, gauges[12], Arrays.copyOf(gauges, 12));
  }

  /** Hourly output of one of 25 solar plants under shared clouds, on two days of all. */
  private static Series solar(Signals s) {
    double[][] clouds = Family.several(5, _ -> s.smooth(0.93));
    double[][] plants =
        Family.several(
            25,
            i -> {
              double size = s.logUniform(1, 100);
              double[] own = s.smooth(0.6);
              return s.column(
                  t -> {
                    double sun =
                        Math.max(0, Math.sin(2 * Math.PI * t / 24) - 0.2 * Math.cos(t / 1400.0));
                    return size
                        * sun
                        / (1 + Math.exp(clouds[0][t] + clouds[i % 5][t] + 0.5 * own[t] - 1));
                  });
            });
    return Series.lagged("solar", 48, plants[24], Arrays.copyOf(plants, 24));
  }

  private static double bump(double at, double centre, double width) {
    return Math.exp(-Math.pow((at - centre) / width, 2));
  }

  /** A count with this mean, and about Poisson's spread. */
  private static double count(Signals s, double mean) {
    return Math.max(0, Math.rint(mean + Math.sqrt(mean) * s.normal()));
  }
}

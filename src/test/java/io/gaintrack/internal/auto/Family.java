package io.gaintrack.internal.auto;

import static io.gaintrack.internal.auto.Signals.round;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Kinds of simulated stream. Each seed draws its own sizes, noise levels and time constants. */
// The ordinal is part of the seed: add new families at the end.
@SuppressWarnings({"ImmutableEnumChecker", "EnumOrdinal"})
enum Family {
  RETURNS(false, Family::returns),
  PRICES(false, Family::prices),
  WEATHER(false, Family::weather),
  LOAD(false, Family::load),
  PLANT(false, Family::plant),
  STEADY(false, Family::steady),
  DRIFTING(false, Family::drifting),
  REGIMES(false, Family::regimes),
  DORMANT(false, Family::dormant),
  SENSOR(true, Family::sensor),
  SALES(true, Family::sales),
  ECONOMY(true, Family::economy),
  RIVER(false, Family::river),
  ECHO(false, Family::echo),
  LATENCY(false, Family::latency),
  OUTAGES(false, Family::outages),
  PRECISE(false, Family::precise),
  GLITCHES(false, Family::glitches),
  BARE(false, Family::bare),
  GROWTH(false, Family::growth),
  BROAD(false, Family::broad),
  SETPOINTS(false, Family::setpoints),
  SPIKES(false, Family::spikes);

  /** Whether the family was kept out of the choice of auto's constants. */
  final boolean heldOut;

  private final Function<Signals, Series> recipe;

  Family(boolean heldOut, Function<Signals, Series> recipe) {
    this.heldOut = heldOut;
    this.recipe = recipe;
  }

  Series generate(int seed, int length) {
    return recipe.apply(new Signals(1000L * seed + ordinal() + 1, length));
  }

  static double[][] several(int count, IntFunction<double[]> column) {
    double[][] columns = new double[count][];
    Arrays.setAll(columns, column);
    return columns;
  }

  /** A share's daily returns against factors, which explain from almost nothing to most of it. */
  private static Series returns(Signals s) {
    double[] market = s.volatileShocks();
    double[][] factors =
        several(
            s.random.nextInt(1, 9),
            i -> {
              double[] own = s.volatileShocks();
              return s.column(t -> 0.007 * (market[t] + own[t]));
            });
    double size = s.logUniform(0.02, 1);
    double[][] betas = several(factors.length, i -> s.walk(size * s.normal(), size * 0.01));
    double[] shocks = s.volatileShocks();
    return Series.of("returns", s.combine(betas, factors, t -> 0.01 * shocks[t]), factors);
  }

  /** One price against other prices, which are related to it or are not. */
  private static Series prices(Signals s) {
    double[] market = s.filter(1, s.volatileShocks());
    double loading = s.chance(0.3) ? 0 : s.logUniform(0.3, 3);
    double pole = s.chance(0.5) ? 1 : 0.97;
    IntFunction<double[]> price =
        i -> {
          double[] own = s.filter(pole, s.volatileShocks());
          double start = s.logUniform(5, 3000);
          return s.column(t -> start * Math.exp(0.003 * (loading * market[t] + own[t])));
        };
    double[] target = price.apply(0);
    double[][] others = several(s.random.nextInt(1, 6), price);
    return s.chance(0.4)
        ? Series.lagged("prices", 1, target, others)
        : Series.of("prices", target, others);
  }

  /** Temperature from humidity, pressure, wind and rain, by the hour or by the day. */
  private static Series weather(Signals s) {
    boolean hourly = s.chance(0.5);
    double[] year = s.wave(hourly ? 8766 : 365);
    double[] day = hourly ? s.wave(24) : new double[s.length];
    double[] front = s.smooth(hourly ? 0.99 : 0.7);
    double[] moisture = s.smooth(hourly ? 0.95 : 0.5);
    double[] air = s.smooth(hourly ? 0.98 : 0.7);
    double[] gusts = s.smooth(0.6);
    double[] temperature =
        s.column(
            t ->
                round(
                    12
                        + 9 * year[t]
                        + (4 - moisture[t]) * day[t]
                        + 2 * front[t] * year[t]
                        + 2 * air[t]
                        + 0.3 * s.normal(),
                    0.1));
    double[][] columns = {
      s.column(t -> Math.rint(Math.min(100, 85 - temperature[t] - 8 * day[t] + 10 * moisture[t]))),
      s.column(t -> round(1013 + 8 * front[t], 0.1)),
      s.column(t -> 3 * Math.exp(0.5 * gusts[t] - 0.2 * front[t])),
      s.column(t -> moisture[t] > 1 ? Math.exp(s.normal()) : 0)
    };
    return s.chance(0.4)
        ? Series.lagged("weather", 2, temperature, columns)
        : Series.of("weather", temperature, columns);
  }

  /** Hourly demand, not linear in the hour or the temperature, beside a Unix time. */
  private static Series load(Signals s) {
    double[] year = s.wave(8766);
    double[] day = s.wave(24);
    double[] peaks = s.wave(12);
    double[] air = s.smooth(0.98);
    double[] habit = s.smooth(0.95);
    double noise = s.logUniform(0.005, 0.15);
    double[] temperature = s.column(t -> 14 + 9 * year[t] + 4 * day[t] + 3 * air[t]);
    double[] working = s.column(t -> t / 24 % 7 < 5 ? 1 : 0);
    double[] demand =
        s.column(
            t ->
                (3000
                        + 0.02 * t
                        + (400 + 300 * working[t]) * (1 + day[t] + 0.5 * peaks[t])
                        + 40 * Math.abs(temperature[t] - 17))
                    * (1 + 0.03 * habit[t] + noise * s.heavy(5)));
    double[] clock = s.chance(0.3) ? s.column(t -> 1.7e9 + 3600.0 * t) : s.column(t -> t % 24);
    return s.chance(0.4)
        ? Series.lagged("load", 2, demand, temperature, working)
        : Series.of(
            "load", demand, temperature, working, clock, s.column(t -> t / 24 % 61 == 40 ? 1 : 0));
  }

  /** A second-order process with a delay and a slowly changing gain, seen through its lags. */
  private static Series plant(Signals s) {
    double[] valve = s.chance(0.5) ? s.held(s.logUniform(5, 300)) : s.filter(0.7, s.smooth(0.9));
    double[] feed = s.smooth(0.97);
    double[] gain = s.walk(1, s.logUniform(1e-4, 1e-2));
    double upset = s.logUniform(0.003, 0.2);
    double[] drive =
        s.column(t -> gain[t] * valve[Math.max(0, t - 2)] + 0.3 * feed[t] + upset * s.heavy(4));
    double[] state =
        s.filter(s.random.nextDouble(0.3, 0.8), s.filter(s.random.nextDouble(0.6, 0.97), drive));
    double noise = s.logUniform(0.003, 0.3);
    return Series.lagged(
        "plant",
        s.random.nextInt(1, 5),
        s.column(t -> 350 + state[t] + noise * s.normal()),
        s.column(t -> 50 + 10 * valve[t]),
        s.column(t -> 2 + 0.1 * feed[t]));
  }

  /** Fixed weights: least squares is the right answer, and anything adaptive can only lose. */
  private static Series steady(Signals s) {
    double[][] columns = s.correlated(s.random.nextInt(1, 25), s.chance(0.5) ? 0 : 0.9);
    double[][] weights = several(columns.length, i -> s.walk(s.chance(0.3) ? 0 : s.normal(), 0));
    double noise = s.logUniform(0.01, 5);
    int degrees = s.chance(0.5) ? 3 : 30;
    return Series.of(
        "steady", s.combine(weights, columns, t -> 7 + noise * s.heavy(degrees)), columns);
  }

  /** Some or all of the weights follow random walks. */
  private static Series drifting(Signals s) {
    double[][] columns = s.correlated(s.random.nextInt(2, 16), s.chance(0.5) ? 0 : 0.9);
    double step = s.logUniform(0.002, 0.5);
    double share = s.chance(0.5) ? 0.2 : 1;
    double[][] weights =
        several(columns.length, i -> s.walk(s.normal(), i == 0 || s.chance(share) ? step : 0));
    int degrees = s.chance(0.5) ? 3 : 30;
    return Series.of("drifting", s.combine(weights, columns, t -> s.heavy(degrees)), columns);
  }

  /** Weights that jump now and then, or swing smoothly. */
  private static Series regimes(Signals s) {
    double[][] columns = s.correlated(s.random.nextInt(1, 9), s.chance(0.5) ? 0 : 0.8);
    double dwell = s.length / s.logUniform(1.5, 10);
    boolean jumps = s.chance(0.6);
    double[][] weights =
        several(columns.length, i -> jumps ? s.held(dwell) : s.wave(dwell * (2 + i)));
    double noise = s.logUniform(0.03, 1);
    return Series.of("regimes", s.combine(weights, columns, t -> noise * s.heavy(6)), columns);
  }

  /** Columns that are constant for much of the stream: late starters, stuck sensors, switches. */
  private static Series dormant(Signals s) {
    double[][] columns = s.correlated(s.random.nextInt(4, 9), 0.8);
    int start = (int) (s.length * s.random.nextDouble(0.2, 0.7));
    Arrays.fill(columns[0], 0, start, columns[0][start]);
    Arrays.fill(columns[1], start / 2, start + s.length / 5, columns[1][start / 2]);
    columns[2] = s.column(t -> t > start + s.length / 10 ? 1 : 0);
    double step = s.logUniform(1e-4, 1e-2);
    double[][] weights = several(columns.length, i -> s.walk(s.normal(), step));
    double noise = s.logUniform(0.05, 1);
    return Series.of("dormant", s.combine(weights, columns, t -> noise * s.heavy(5)), columns);
  }

  /** A gas concentration from ageing, saturating sensors that also feel the temperature. */
  private static Series sensor(Signals s) {
    double[] air = s.smooth(0.9);
    double[] day = s.wave(24);
    double[] heat = s.smooth(0.995);
    double[] gas = s.column(t -> Math.exp(0.5 * air[t] + 0.4 * day[t]));
    double noise = s.logUniform(2, 40);
    double[][] readings =
        several(
            s.random.nextInt(2, 9),
            i -> {
              double[] ageing = s.walk(0, 0.002);
              double power = s.random.nextDouble(0.5, 1);
              double cross = 30 * s.normal();
              return s.column(
                  t ->
                      Math.rint(
                          600
                              + 400 * Math.exp(ageing[t]) * Math.pow(gas[t], power)
                              + cross * heat[t]
                              + noise * s.heavy(4)));
            });
    return Series.of(
        "sensor", s.column(t -> round(gas[t] * (1 + 0.03 * s.normal()), 0.1)), readings);
  }

  /** Daily unit sales under price changes, promotions and weekday dummies that sum to one. */
  private static Series sales(Signals s) {
    double[] price = s.held(40);
    double[] promotion = s.column(t -> s.chance(0.05) ? 1 : 0);
    double[] fashion = s.smooth(0.995);
    double base = s.logUniform(2, 500);
    double[] units =
        s.column(
            t -> {
              double mean =
                  base
                      * Math.exp(
                          0.3 * fashion[t]
                              - 0.2 * price[t]
                              + 0.7 * promotion[t]
                              + (t % 7 > 4 ? 0.3 : 0)
                              + 0.1 * s.normal());
              return Math.max(0, Math.rint(mean + Math.sqrt(mean) * s.normal()));
            });
    return Series.of(
        "sales",
        units,
        several(
            9,
            i ->
                i == 7
                    ? s.column(t -> round(10 + price[t], 0.5))
                    : i == 8 ? promotion : s.column(t -> t % 7 == i ? 1 : 0)));
  }

  /** Aggregates that grow together through a business cycle. */
  private static Series economy(Signals s) {
    double[] cycle = s.filter(0.6, s.smooth(0.9));
    double growth = s.logUniform(0.5, 4) / s.length;
    IntFunction<double[]> aggregate =
        i -> {
          double[] own = s.filter(0.999, s.smooth(0.4));
          double size = s.logUniform(1, 1e4);
          double exposure = 0.01 * s.normal();
          return s.column(t -> size * Math.exp(growth * t + exposure * cycle[t] + 0.003 * own[t]));
        };
    return Series.of("economy", aggregate.apply(0), several(s.random.nextInt(2, 12), aggregate));
  }

  /** A river's flow from lagged rain, which runs off faster from wet ground. */
  private static Series river(Signals s) {
    double[] clouds = s.smooth(0.6);
    double[] rain = s.column(t -> clouds[t] > 0.6 ? 4 * Math.exp(0.9 * s.normal()) : 0);
    double[] wetness = s.filter(0.97, rain);
    double[] runoff = s.column(t -> rain[t] * Math.tanh(wetness[t] / 100));
    double[] flow = s.filter(0.4, s.filter(s.random.nextDouble(0.5, 0.95), runoff));
    return Series.lagged(
        "river",
        s.random.nextInt(1, 4),
        s.column(t -> (2 + flow[t]) * (1 + 0.03 * s.normal())),
        rain,
        s.wave(365));
  }

  /** A fading echo path of many taps, driven by a coloured signal that comes in bursts. */
  private static Series echo(Signals s) {
    double[] voice = s.filter(0.8, s.volatileShocks());
    double[][] taps =
        several(s.random.nextInt(8, 48), i -> s.column(t -> t < i ? 0 : voice[t - i]));
    double fading = s.logUniform(1e-4, 1e-2);
    double[][] path =
        several(
            taps.length, i -> s.walk(s.normal() * Math.exp(-0.1 * i), fading * Math.exp(-0.1 * i)));
    double noise = s.logUniform(0.02, 1);
    return Series.of("echo", s.combine(path, taps, t -> noise * s.normal()), taps);
  }

  /** A service's response time: a queue, releases that shift it, and rare large spikes. */
  private static Series latency(Signals s) {
    double[] day = s.wave(288);
    double[] demand = s.smooth(0.9);
    double[] release = s.held(s.length / 5.0);
    double[] busy = s.column(t -> 0.5 + 0.35 * Math.tanh(0.7 * day[t] + 0.4 * demand[t]));
    double[] time =
        s.column(
            t ->
                20 * Math.exp(0.2 * release[t] + 0.1 * s.normal()) / (1 - busy[t])
                    + (s.chance(0.005) ? 50 * Math.exp(s.normal()) : 0));
    return Series.of(
        "latency",
        time,
        s.column(t -> Math.rint(4000 * busy[t] + 60 * s.normal())),
        s.column(t -> 100 * busy[t] + 5 * s.normal()),
        s.column(t -> 2e9 + 1e6 * (t % 1500)));
  }

  /** A plant that shuts down now and then, or a logger that writes a code for "no reading". */
  private static Series outages(Signals s) {
    double[][] running = s.correlated(s.random.nextInt(1, 8), 0.9);
    double[][] weights = several(running.length, i -> s.walk(s.normal(), 0.003));
    double noise = s.logUniform(0.05, 1);
    double[] output = s.combine(weights, running, t -> 30 + noise * s.heavy(5));
    double[] health = s.held(s.logUniform(5, 50));
    double code = s.chance(0.5) ? 0 : -200;
    boolean targetToo = s.chance(0.7);
    int affected = s.chance(0.6) ? running.length : 1;
    double[][] columns =
        several(
            running.length,
            i -> s.column(t -> i < affected && health[t] < -1.2 ? code : 20 + running[i][t]));
    double[] target = s.column(t -> targetToo && health[t] < -1.2 ? code : output[t]);
    return s.chance(0.3)
        ? Series.lagged("outages", 1, target, columns)
        : Series.of("outages", target, columns);
  }

  /** An identity that holds to between three and eight digits, such as a total and its parts. */
  private static Series precise(Signals s) {
    double[][] shapes = s.correlated(s.random.nextInt(1, 12), s.chance(0.5) ? 0 : 0.98);
    double unit = s.logUniform(1, 1000);
    double[][] columns = several(shapes.length, i -> s.column(t -> unit * shapes[i][t]));
    double noise = s.logUniform(1e-8, 1e-3);
    double step = s.chance(0.3) ? noise / 10 : 0;
    double[][] weights = several(columns.length, i -> s.walk(s.normal(), step));
    return Series.of(
        "precise", s.combine(weights, columns, t -> unit * noise * s.normal()), columns);
  }

  /** Rare gross errors in the target or an input, and inputs with very long tails. */
  private static Series glitches(Signals s) {
    double[][] shapes = s.correlated(s.random.nextInt(1, 8), s.chance(0.5) ? 0 : 0.9);
    double skew = s.logUniform(0.1, 2);
    double[][] truth =
        several(shapes.length, i -> s.column(t -> Math.exp(skew * (shapes[i][t] - shapes[i][0]))));
    double[][] weights = several(truth.length, i -> s.walk(s.normal(), 0.001));
    double size = s.logUniform(3, 300);
    double inTarget = s.chance(0.6) ? 0.005 : 0;
    double inInput = s.chance(0.4) ? 0.005 : 0;
    double[] target =
        s.combine(weights, truth, t -> 0.2 * s.heavy(3) + (s.chance(inTarget) ? size : 0));
    double[] exact = truth[0];
    truth[0] = s.column(t -> exact[t] + (s.chance(inInput) ? size : 0));
    return Series.of("glitches", target, truth);
  }

  /** One weight: a level with no input at all, or one input with no intercept. */
  private static Series bare(Signals s) {
    double[] weight = s.filter(s.chance(0.5) ? 0 : 0.7, s.walk(3, s.logUniform(1e-3, 1)));
    double[] swing = s.smooth(s.chance(0.5) ? 0 : 0.99);
    double offset = s.chance(0.5) ? 0 : 10;
    double[] input = s.chance(0.4) ? s.column(t -> 1) : s.column(t -> offset + swing[t]);
    double[] noise = s.filter(s.chance(0.5) ? 0 : 0.9, s.column(t -> s.heavy(5)));
    return new Series(
        "bare",
        several(s.length, t -> new double[] {input[t]}),
        s.column(t -> weight[t] * input[t] + noise[t]));
  }

  /** Quantities that grow and crash by orders of magnitude, with noise in proportion. */
  private static Series growth(Signals s) {
    double[] trend = s.filter(1, s.filter(s.chance(0.5) ? 0 : 0.9, s.volatileShocks()));
    double range = Arrays.stream(trend).map(Math::abs).max().orElseThrow();
    double reach = s.logUniform(2, 9) / range;
    double noise = s.logUniform(0.002, 0.1);
    IntFunction<double[]> quantity =
        i -> {
          double[] own = s.smooth(s.chance(0.5) ? 0 : 0.95);
          double size = s.logUniform(1, 1e4);
          return s.column(t -> size * Math.exp(reach * trend[t] + noise * own[t]));
        };
    double[][] columns = several(s.random.nextInt(1, 5), quantity);
    return s.chance(0.4)
        ? Series.lagged("growth", 2, quantity.apply(0), columns)
        : Series.of("growth", quantity.apply(0), columns);
  }

  /** Inputs that barely move between rare large steps or pulses, all under one linear law. */
  private static Series setpoints(Signals s) {
    double jitter = s.chance(0.2) ? 0 : s.logUniform(0.003, 0.2);
    double[][] columns =
        several(
            s.random.nextInt(1, 7),
            i -> {
              double[] setting =
                  s.chance(0.7)
                      ? s.held(s.length / s.logUniform(1, 20))
                      : s.column(t -> s.chance(0.01) ? Math.exp(s.normal()) : 0);
              double[] wobble = s.smooth(s.chance(0.5) ? 0 : 0.9);
              return s.column(t -> 5 + setting[t] + jitter * wobble[t]);
            });
    double step = s.logUniform(1e-5, 1e-3);
    double[][] weights = several(columns.length, i -> s.walk(s.normal(), step));
    double[] upsets = s.smooth(s.chance(0.5) ? 0 : 0.9);
    double noise = s.logUniform(0.002, 0.1);
    double offset = 20 * s.normal();
    return Series.of(
        "setpoints", s.combine(weights, columns, t -> offset + noise * upsets[t]), columns);
  }

  /** Dozens of inputs, of which a few or all matter. */
  private static Series broad(Signals s) {
    double[][] columns = s.correlated(s.random.nextInt(30, 110), s.chance(0.5) ? 0 : 0.8);
    double share = s.chance(0.5) ? 0.1 : 1;
    double step = s.chance(0.5) ? 0 : s.logUniform(1e-3, 0.1);
    double[][] weights =
        several(columns.length, i -> s.chance(share) ? s.walk(s.normal(), step) : s.walk(0, 0));
    double noise = s.logUniform(0.01, 5);
    return Series.of("broad", s.combine(weights, columns, t -> noise * s.heavy(6)), columns);
  }

  /**
   * A market whose price spikes for a few rows, by up to hundreds of times. The target saturates.
   */
  private static Series spikes(Signals s) {
    double[] day = s.wave(48);
    double[] weather = s.smooth(0.98);
    double[] demand = s.column(t -> day[t] + weather[t]);
    double rate = s.logUniform(0.001, 0.02);
    double[] spike =
        s.filter(
            s.random.nextDouble(0.7),
            s.column(t -> s.chance(rate) ? Math.exp(2 + 1.5 * s.normal()) : 0));
    double[] bids = s.smooth(0.8);
    double[] price = s.column(t -> 30 * (Math.exp(0.2 * demand[t] + 0.2 * bids[t]) + spike[t]));
    double[] neighbour = s.column(t -> price[t] * Math.exp(0.1 * s.normal()));
    double response = s.chance(0.3) ? 0 : s.logUniform(0.1, 2);
    double[] habit = s.smooth(0.95);
    double noise = s.logUniform(0.02, 0.3);
    double[] flow =
        s.column(
            t ->
                Math.tanh(
                    response * Math.log(price[t] / 30)
                        + 0.2 * demand[t]
                        + noise * (habit[t] + 0.5 * s.normal())));
    return s.chance(0.4)
        ? Series.lagged("spikes", 2, flow, price, demand)
        : Series.of("spikes", flow, price, neighbour, demand);
  }
}

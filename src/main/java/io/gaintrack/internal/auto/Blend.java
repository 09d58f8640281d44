package io.gaintrack.internal.auto;

import java.util.Arrays;

/**
 * Shares a prediction among filters by their past errors, in two tiers. Four pools each weight the
 * filters in their own way, and the pools are then weighted by their own errors.
 *
 * <p>Three pools favour the filters with the least recent loss, over a short, a middling and a long
 * memory. The fourth looks for the best mixture, which may beat every filter: it is ML-Poly
 * (Gaillard, Stoltz and van Erven 2014) with fading regrets.
 */
public final class Blend {
  private static final double[] FADING = {0.1, 0.015, 0.001};
  private static final int MIXTURE = FADING.length;
  private static final int POOLS = MIXTURE + 1;
  private static final double SLOW_FADING = 0.002;
  private static final double FILTER_SHARPNESS = 0.7;
  private static final double POOL_SHARPNESS = 0.25;

  /** However large the blend's error, it is a loss of at most this. */
  private static final double MAX_OWN_LOSS = 25;

  private static final double MAX_LOSS = 50;

  /** Loose, because its square is what keeps a far-off filter out of the mixture. */
  private static final double MAX_GAIN = 1e4;

  /**
   * The long-memory pool's weight in the mixture. Without it, on a row where the best filter has no
   * regret, a far-off one that has a little by chance would take the whole mixture.
   */
  private static final double ANCHOR = 0.05;

  private static final double FORGIVEN_LAG = 15;

  /** A share under e^−this counts as none. */
  private static final double NEGLIGIBLE = 20;

  /** Each filter's share in the next prediction. They add up to 1. */
  public final double[] shares;

  private final double[][] losses = new double[FADING.length][];
  private final double[] regret;
  private final double[] regretSquares;
  private final double[] poolLosses;
  private final double[][] pools = new double[POOLS][];
  private final MeanSquare errors;
  private final double[] poolShares = new double[POOLS];

  public Blend(State state, int filters) {
    shares = state.array(filters);
    Arrays.setAll(losses, pool -> state.array(filters));
    regret = state.array(filters);
    regretSquares = state.array(filters);
    poolLosses = state.array(POOLS);
    Arrays.setAll(pools, pool -> state.array(filters));
    errors = new MeanSquare(state, 0.05, 10);
  }

  /** The recent mean square of the blend's errors. */
  public double variance() {
    return errors.value();
  }

  /** Scores the predictions that the filters made for y. */
  public void score(double[] predictions, double y) {
    double error = y - dot(shares, predictions);
    double unit = errors.add(error * error) + error * error / MAX_OWN_LOSS;
    double perUnit = 1 / unit;
    if (!Double.isFinite(perUnit)) {
      return;
    }
    for (int pool = 0; pool < POOLS; pool++) {
      double miss = y - dot(pools[pool], predictions);
      poolLosses[pool] = poolLosses[pool] * (1 - SLOW_FADING) + capped(miss * miss * perUnit);
    }
    double mixture = dot(pools[MIXTURE], predictions);
    for (int k = 0; k < predictions.length; k++) {
      double miss = y - predictions[k];
      double loss = capped(miss * miss * perUnit);
      for (int pool = 0; pool < FADING.length; pool++) {
        losses[pool][k] = losses[pool][k] * (1 - FADING[pool]) + loss;
      }
      // How much a step towards filter k would have lowered the mixture's loss
      double gain = (y - mixture) * (predictions[k] - mixture) * perUnit;
      gain = gain > MAX_GAIN ? MAX_GAIN : gain < -MAX_GAIN ? -MAX_GAIN : gain;
      regret[k] = regret[k] * (1 - SLOW_FADING) + gain;
      regretSquares[k] = regretSquares[k] * (1 - SLOW_FADING) + gain * gain;
    }
  }

  /** How far a filter's long-run loss is above the least, in units of the blend's squared error. */
  public double behind(int filter) {
    double[] lasting = losses[FADING.length - 1];
    return lasting[filter] - least(lasting);
  }

  /** Lets no filter or pool stay further behind the best than a few good rows can make up. */
  public void forgive() {
    for (double[] pool : losses) {
      limitLag(pool);
    }
    limitLag(poolLosses);
  }

  private static void limitLag(double[] losses) {
    double limit = least(losses) + FORGIVEN_LAG;
    for (int k = 0; k < losses.length; k++) {
      losses[k] = Math.min(losses[k], limit);
    }
  }

  private static double least(double[] losses) {
    double least = losses[0];
    for (double loss : losses) {
      least = loss < least ? loss : least;
    }
    return least;
  }

  /** Sets the {@link #shares} from the scores so far. */
  public void reshare() {
    for (int pool = 0; pool < FADING.length; pool++) {
      favourLeast(losses[pool], FILTER_SHARPNESS, pools[pool]);
    }
    for (int k = 0; k < shares.length; k++) {
      double regretted = regret[k] > 0 ? regret[k] / (regretSquares[k] + 1e-30) : 0;
      pools[MIXTURE][k] = regretted + ANCHOR * pools[FADING.length - 1][k];
    }
    normalise(pools[MIXTURE]);
    favourLeast(poolLosses, POOL_SHARPNESS, poolShares);
    Arrays.fill(shares, 0);
    for (int pool = 0; pool < POOLS; pool++) {
      for (int k = 0; k < shares.length; k++) {
        shares[k] += poolShares[pool] * pools[pool][k];
      }
    }
  }

  public static void favourLeast(double[] losses, double sharpness, double[] shares) {
    double least = least(losses);
    for (int k = 0; k < losses.length; k++) {
      double behind = sharpness * (losses[k] - least);
      shares[k] = behind < NEGLIGIBLE ? Math.exp(-behind) : 0;
    }
    normalise(shares);
  }

  private static void normalise(double[] shares) {
    double sum = 0;
    for (double share : shares) {
      sum += share;
    }
    for (int k = 0; k < shares.length; k++) {
      shares[k] = sum > 0 ? shares[k] / sum : 1.0 / shares.length;
    }
  }

  private static double capped(double loss) {
    return loss > MAX_LOSS ? MAX_LOSS : loss;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < b.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}

package io.gaintrack.internal.signal;

import java.io.IOException;
import java.util.Arrays;

/**
 * The partitioned frequency-domain Kalman filter (Enzner and Vary 2006; Kuech, Mabande and Enzner
 * 2014), with its prior, its drift and its noise learned. docs/signals.md has the equations.
 */
final class KalmanAdaptation implements Adaptation {
  /** S holds the weights' own errors as well as the noise. */
  private static final float NOISE_SHARE = 0.5f;

  /** The share of the gain by which a variance falls. */
  private static final float LEARNED = 0.75f;

  // In lengths of the response.
  private static final double TRACE_MEMORY = 4;
  private static final double FIT_MEMORY = 2;
  private static final double COHERENCE_MEMORY = 1.5;

  /** Weights that keep moving one way drift by this share of |H|², whatever q is. */
  private static final double TREND = 0.3;

  // A weight near zero may drift too: by shares of its partition's energy, the mean one's, and ρ.
  private static final double FROM_PARTITION = 0.5;
  private static final double FROM_MEAN = 0.05;
  private static final double FROM_PRIOR = 0.002;

  /**
   * Where P is tiny a weight cannot move, and its trace shows nothing: a new reflection in an empty
   * partition would never be learned. But the phase of its pull then stays the same, which C sums
   * whatever P is. Coherence beyond chance, times this, is drift in units of the unexplained echo.
   */
  private static final double FROM_COHERENCE = 4;

  /** Chance is up to its mean times 1 + this/√bins. */
  private static final double CHANCE_MARGIN = 8;

  /** The largest variance, over the energy that the response may have. */
  private static final double CEILING = 10;

  /** The share of a jump that may be a mere change of volume. */
  private static final double JUMP_IN_GAIN = 0.01;

  /** The error's power is averaged over this many bins on each side. */
  private static final int NEIGHBOURS = 2;

  private final FilterDesign design;
  private final Partitions partitions;
  private final Spectra spectra;
  private final Bins bins;
  private final PathMotion motion;
  private final PathDrift drift;
  private final ResponsePrior[] priors;
  private final Bins.Update update = new Bins.Update();
  private final int[] binsByPitch;
  private final float[] power;
  private final float[] powerByPitch;
  private final double coherenceScale;
  private final double chance;
  private double targetPower;
  private double latestError;
  private double recentError;
  private double recentTarget;

  // The sums of the latest correlation.
  private double score;
  private double squares;
  private double information;

  KalmanAdaptation(FilterDesign design, Partitions partitions, PathMotion motion) {
    this.design = design;
    this.partitions = partitions;
    this.motion = motion;
    spectra = partitions.spectra;
    bins = partitions.bins;
    drift = new PathDrift(design);
    priors = new ResponsePrior[design.channels()];
    Arrays.setAll(priors, channel -> new ResponsePrior(design, partitions, channel));
    binsByPitch = partitions.roots.binsByPitch();
    power = new float[spectra.bins];
    powerByPitch = new float[spectra.bins + 2 * NEIGHBOURS];
    double rate = design.blockTime() / COHERENCE_MEMORY;
    // A pull of random phase has a mean square of 2/π after it is scaled.
    coherenceScale = rate * rate * Math.PI / 2;
    chance = rate / (2 - rate) * (1 + CHANCE_MARGIN / Math.sqrt(spectra.bins));
    update.coherenceKept = (float) (1 - rate);
    update.learned = LEARNED;
    update.traceKept = (float) (1 - design.blockTime() / TRACE_MEMORY);
    update.trend = (float) (TREND * design.blockTime());
  }

  @Override
  public void prepare(Conditioner[] inputs, Conditioner target) {
    targetPower += design.blockTime() * (target.energy() - targetPower);
    for (int channel = 0; channel < priors.length; channel++) {
      if (partitions.isRinging(channel)) {
        motion.discountRate(
            priors[channel].observe(inputs[channel].energy(), targetPower / priors.length));
      }
    }
  }

  @Override
  public boolean learn(double errorEnergy, double targetEnergy) {
    spectra.clearSums();
    bins.power(spectra.error);
    averageNeighbours();
    bins.weigh((float) design.block() / spectra.bins, NOISE_SHARE, 0);

    // The predicted echo tells how the path moves only as far as it explains the target.
    recentError += (errorEnergy - recentError) * design.blockTime() / FIT_MEMORY;
    recentTarget += (targetEnergy - recentTarget) * design.blockTime() / FIT_MEMORY;
    double trust = Math.max(0, 1 - recentError / recentTarget);

    if (!correlate(spectra.echoTrace)) {
      return false;
    }
    drift.observeTrace(score, squares);
    if (!correlate(spectra.echo)) {
      return false;
    }
    drift.observeEcho(score, squares, information);
    motion.drift(drift.steady(), JUMP_IN_GAIN * drift.jump());
    motion.observeGain(trust * score, trust * information / 2);
    if (!correlate(spectra.echoSlope)) {
      return false;
    }
    motion.observeAdvance(trust * score, trust * information / 2);

    latestError += Bins.NOISE_RATE * (errorEnergy - latestError);
    update.inflation = (float) drift.inflation();
    update.drift = (float) drift.total();
    for (int channel = 0; channel < priors.length; channel++) {
      if (partitions.isRinging(channel)) {
        learnChannel(channel);
      }
    }
    return true;
  }

  private void learnChannel(int channel) {
    double ratio = priors[channel].ratio();
    double energy = partitions.energy(channel);
    double anywhere = (FROM_MEAN * energy + FROM_PRIOR * ratio) * design.blockTime();
    double unexplained = priors[channel].explaining(2 * latestError) * design.blockTime();
    update.ceiling = (float) (CEILING * Math.max(ratio, energy));
    for (int k = 0, count = design.partitions(); k < count; k++) {
      double nearby = FROM_PARTITION * partitions.energy(channel, k);
      double coherence = Math.max(0, coherenceScale * partitions.coherence(channel, k) - chance);
      update.floor =
          (float) (update.drift * (nearby + anywhere) + FROM_COHERENCE * coherence * unexplained);
      partitions.learn(channel, k, update);
    }
  }

  /** Sets the three sums of {@link Bins#correlate}, and returns whether they are finite. */
  private boolean correlate(long direction) {
    spectra.clearSums();
    bins.correlate(direction);
    score = spectra.sum(0);
    squares = spectra.sum(1);
    information = spectra.sum(2);
    return Double.isFinite(score + squares + information);
  }

  /** Scalar, because bins of like pitch lie far apart, and gathers are slow or boxed. */
  private void averageNeighbours() {
    spectra.read(spectra.precision, power);
    int last = power.length - 1;
    for (int i = 0; i < powerByPitch.length; i++) {
      powerByPitch[i] = power[binsByPitch[Math.max(0, Math.min(i - NEIGHBOURS, last))]];
    }
    for (int i = 0; i <= last; i++) {
      float sum = 0;
      for (int j = 0; j <= 2 * NEIGHBOURS; j++) {
        sum += powerByPitch[i + j];
      }
      power[binsByPitch[i]] = sum * (1f / (2 * NEIGHBOURS + 1));
    }
    spectra.write(power, spectra.precision);
  }

  @Override
  public void reset(int channel) {
    priors[channel].reset();
  }

  @Override
  public void reset() {
    spectra.clear(spectra.noise, spectra.plane);
    drift.reset();
    targetPower = 0;
    latestError = 0;
    recentError = 0;
    recentTarget = 0;
  }

  @Override
  public void transfer(Transfer state) throws IOException {
    targetPower = state.value(targetPower);
    latestError = state.value(latestError);
    recentError = state.value(recentError);
    recentTarget = state.value(recentTarget);
    drift.transfer(state);
    for (ResponsePrior prior : priors) {
      prior.transfer(state);
    }
  }
}

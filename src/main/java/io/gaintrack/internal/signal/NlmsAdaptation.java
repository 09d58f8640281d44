package io.gaintrack.internal.signal;

import java.io.IOException;

/**
 * The multidelay filter of Soo and Pang (1990): W += μ·X̄E/(Σ|X|² + ε). It is the Kalman update
 * with no noise, and every variance held at 1 over its channel's power.
 */
final class NlmsAdaptation implements Adaptation {
  /** ε, as a share of the mean of Σ|X|² when the inputs are at their loudest. */
  private static final double REGULARISER = 0.05;

  /** An input whose power leaps by this factor has only now begun: the weights fit noise. */
  private static final double ONSET = 10;

  private final FilterDesign design;
  private final Partitions partitions;
  private final double step;
  private final Bins.Update update = new Bins.Update();

  /** For each channel, the running energy of a block, and the most that it has been. */
  private final double[] powers;

  private final double[] loudest;

  NlmsAdaptation(FilterDesign design, Partitions partitions, double step) {
    this.design = design;
    this.partitions = partitions;
    this.step = step;
    powers = new double[design.channels()];
    loudest = new double[design.channels()];
    update.ceiling = Float.MAX_VALUE;
  }

  @Override
  public void prepare(Conditioner[] inputs, Conditioner target) {
    for (int channel = 0; channel < powers.length; channel++) {
      powers[channel] += design.blockTime() * (inputs[channel].energy() - powers[channel]);
      // In steps, as it takes a pass over the variances.
      if (powers[channel] > 1.25 * loudest[channel]) {
        if (powers[channel] > ONSET * loudest[channel]) {
          partitions.forgetResponse(channel);
        }
        loudest[channel] = powers[channel];
        for (int k = 0; k < design.partitions(); k++) {
          partitions.widen(channel, k, 0, 1 / loudest[channel]);
        }
      }
    }
  }

  @Override
  public boolean learn(double errorEnergy, double targetEnergy) {
    Spectra spectra = partitions.spectra;
    double blocksInWindow = 2.0 * spectra.bins / design.block();
    double scale = 2 / blocksInWindow / step;
    double floor = REGULARISER * blocksInWindow * design.partitions() * design.channels();
    spectra.clear(spectra.precision, spectra.plane);
    partitions.bins.weigh((float) scale, 0, (float) (scale * floor));
    for (int channel = 0; channel < powers.length; channel++) {
      for (int k = 0; k < design.partitions() && partitions.isRinging(channel); k++) {
        partitions.learn(channel, k, update);
      }
    }
    return true;
  }

  @Override
  public void reset(int channel) {
    powers[channel] = 0;
    loudest[channel] = 0;
  }

  @Override
  public void reset() {}

  @Override
  public void transfer(Transfer state) throws IOException {
    state.values(powers);
    state.values(loudest);
  }
}

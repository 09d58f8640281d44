package io.gaintrack.internal.signal;

import java.io.IOException;

/** How the weights learn from a block's error. */
interface Adaptation {
  /** Runs before the prediction of each block that will be learned. */
  void prepare(Conditioner[] inputs, Conditioner target);

  /** Learns from the error's spectrum. Returns false if the arithmetic has overflowed. */
  boolean learn(double errorEnergy, double targetEnergy);

  /** Starts again on a channel whose weights have been cleared. */
  void reset(int channel);

  /** Starts again on what the channels share. */
  void reset();

  void transfer(Transfer state) throws IOException;
}

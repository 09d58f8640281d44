package io.gaintrack.internal.signal;

import java.io.IOException;

/**
 * Takes the predicted echo from the target. Where all of it would make the target louder, it takes
 * only the share that fits best. No block comes out more than 6 dB above the target's.
 */
final class EchoSubtractor {
  private static final double RATE = 1.0 / 8;

  // Bounds on the residual's energy over the target's. One block may well be louder by chance.
  private static final double LOUDEST_RUN = 1.25;
  private static final double LOUDEST_BLOCK = 4;

  private final double[] echo;
  private double lastEcho;

  // Running sums of d², ŷ² and dŷ over a block.
  private double targetEnergy;
  private double echoEnergy;
  private double overlap;

  EchoSubtractor(int block) {
    echo = new double[block];
  }

  /** The prediction is as the {@code conditioner} would have made it. */
  void subtract(float[] prediction, double[] target, Conditioner conditioner, double[] residual) {
    double scale = conditioner.scale();
    double dd = 0;
    double yy = 0;
    double dy = 0;
    double y = Math.abs(lastEcho) < Bins.TINY ? 0 : lastEcho;
    for (int i = 0; i < echo.length; i++) {
      double d = target[i] * scale;
      y = prediction[i] + Conditioner.EMPHASIS * y;
      echo[i] = y;
      dd += d * d;
      yy += y * y;
      dy += d * y;
    }
    lastEcho = y;
    targetEnergy += RATE * (dd - targetEnergy);
    echoEnergy += RATE * (yy - echoEnergy);
    overlap += RATE * (dy - overlap);
    double share = 1;
    if (targetEnergy - 2 * overlap + echoEnergy > LOUDEST_RUN * targetEnergy) {
      share = bestShare(overlap, echoEnergy);
    }
    if (dd - 2 * share * dy + share * share * yy > LOUDEST_BLOCK * dd) {
      share = bestShare(dy, yy);
    }
    double factor = share * conditioner.unit();
    for (int i = 0; i < echo.length; i++) {
      residual[i] = target[i] - factor * echo[i];
    }
  }

  private static double bestShare(double overlap, double echoEnergy) {
    return overlap > 0 ? Math.min(1, overlap / echoEnergy) : 0;
  }

  void reset() {
    lastEcho = 0;
    targetEnergy = 0;
    echoEnergy = 0;
    overlap = 0;
  }

  void transfer(Transfer state) throws IOException {
    lastEcho = state.value(lastEcho);
    targetEnergy = state.value(targetEnergy);
    echoEnergy = state.value(echoEnergy);
    overlap = state.value(overlap);
  }
}

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;

// Cancels an echo. The inputs are a delay line of what the loudspeaker played, the target is what
// the microphone heard, and the error is the cleaned signal.

static final int TAPS = 256;
static final int SAMPLES_A_SECOND = 8_000;

void main() {
  var random = new SplittableRandom(1);
  double[] room = new double[TAPS];
  room[40] = 0.6;
  room[170] = -0.3;
  double[] delayLine = new double[TAPS];
  try (Estimator filter = Estimator.create(Algorithm.autoK1(), TAPS)) {
    for (int second = 1; second <= 6; second++) {
      if (second == 4) {
        System.out.println("someone opens a door");
        room[90] = 0.4;
      }
      double heardEnergy = 0;
      double cleanedEnergy = 0;
      for (int t = 0; t < SAMPLES_A_SECOND; t++) {
        System.arraycopy(delayLine, 0, delayLine, 1, TAPS - 1);
        delayLine[0] = random.nextGaussian();
        double heard = 0.01 * random.nextGaussian();
        for (int tap = 0; tap < TAPS; tap++) {
          heard += room[tap] * delayLine[tap];
        }
        double cleaned = filter.update(delayLine, heard);
        heardEnergy += heard * heard;
        cleanedEnergy += cleaned * cleaned;
      }
      System.out.printf(
          "second %d, dB quieter: %.1f%n", second, 10 * Math.log10(heardEnergy / cleanedEnergy));
    }
  }
}

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;

// Tracks 2,000 weights of which five drift, and finds those five from K1's gains.

static final int N = 2_000;
static final int STEPS = 30_000;
static final int[] DRIFTING = {3, 141, 592, 653, 1589};

void main() {
  var random = new SplittableRandom(1);
  double[] truth = new double[N];
  double[] x = new double[N];
  try (Estimator k1 = Estimator.create(Algorithm.k1(0.001), N);
      Estimator nlms = Estimator.create(Algorithm.nlms(1), N)) {
    double k1Squares = 0;
    double nlmsSquares = 0;
    for (int t = 0; t < STEPS; t++) {
      Arrays.setAll(x, _ -> random.nextGaussian());
      double y = random.nextGaussian();
      for (int i : DRIFTING) {
        truth[i] += random.nextGaussian();
        y += truth[i] * x[i];
      }
      double k1Error = k1.update(x, y);
      double nlmsError = nlms.update(x, y);
      if (t >= STEPS / 2) {
        k1Squares += k1Error * k1Error;
        nlmsSquares += nlmsError * nlmsError;
      }
    }
    System.out.printf("k1 RMSE: %.1f%n", Math.sqrt(2 * k1Squares / STEPS));
    System.out.printf("nlms RMSE: %.1f%n", Math.sqrt(2 * nlmsSquares / STEPS));
    double[] gains = k1.gains();
    Stream<Integer> byGain =
        IntStream.range(0, N).boxed().sorted(Comparator.comparingDouble(i -> -gains[i]));
    System.out.println("largest gains: " + byGain.limit(DRIFTING.length).sorted().toList());
  }
}

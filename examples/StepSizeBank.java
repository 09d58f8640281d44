import io.gaintrack.Algorithm;
import io.gaintrack.bank.Bank;

// Tries eight step sizes on one stream at once. The last diverges, and leaves the others alone.

static final int N = 10;
static final int STEPS = 20_000;
static final double[] STEP_SIZES = {0.003, 0.01, 0.03, 0.1, 0.3, 0.6, 1, 3};

void main() {
  var random = new SplittableRandom(1);
  double[] truth = new double[N];
  double[] x = new double[N];
  double[] squares = new double[STEP_SIZES.length];
  try (Bank bank = Bank.create(Arrays.stream(STEP_SIZES).mapToObj(Algorithm::nlms).toList(), N)) {
    for (int t = 0; t < STEPS; t++) {
      double y = random.nextGaussian();
      for (int i = 0; i < N; i++) {
        x[i] = random.nextGaussian();
        truth[i] += 0.01 * random.nextGaussian();
        y += truth[i] * x[i];
      }
      double[] errors = bank.updateShared(x, y);
      Arrays.setAll(squares, f -> squares[f] + errors[f] * errors[f]);
    }
    for (int f = 0; f < bank.filters(); f++) {
      OptionalLong step = bank.divergedAt(f);
      if (step.isPresent()) {
        System.out.printf("mu %s diverged at step %d%n", STEP_SIZES[f], step.getAsLong());
      } else {
        System.out.printf("mu %s RMSE: %.3f%n", STEP_SIZES[f], Math.sqrt(squares[f] / STEPS));
      }
    }
  }
}

import io.gaintrack.nonlinear.Fit;
import io.gaintrack.nonlinear.Fitter;
import io.gaintrack.nonlinear.Residuals;

// Fits Newton's law of cooling, room + excess·exp(−rate·minute), to noisy readings.

record Cooling(List<Double> readings) implements Residuals {
  @Override
  public int blocks() {
    return readings.size();
  }

  @Override
  public void evaluate(int minute, double[] b, double[] residuals) {
    residuals[0] = b[0] + b[1] * Math.exp(-b[2] * minute) - readings.get(minute);
  }
}

void main() {
  var random = new SplittableRandom(1);
  List<Double> readings =
      IntStream.range(0, 90)
          .mapToObj(minute -> 21 + 70 * Math.exp(-0.05 * minute) + 0.3 * random.nextGaussian())
          .toList();
  Fit fit = Fitter.auto().fit(new Cooling(readings), 10, 50, 0.5);
  System.out.println(fit.status());
  String[] names = {"room", "excess", "rate"};
  for (int i = 0; i < names.length; i++) {
    System.out.printf(
        "%s: %.4f +/- %.4f%n", names[i], fit.parameters()[i], fit.standardErrors()[i]);
  }
}

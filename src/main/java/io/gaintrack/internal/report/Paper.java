package io.gaintrack.internal.report;

import io.gaintrack.Algorithm;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.internal.spec.Idbd;
import io.gaintrack.internal.spec.K1;
import io.gaintrack.internal.spec.K2;
import io.gaintrack.internal.spec.Kalman;
import io.gaintrack.internal.spec.LeastSquares;
import io.gaintrack.internal.spec.Lms;
import io.gaintrack.internal.spec.Nlms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/** The experiment in Sutton, "Gain Adaptation Beats Least Squares?" (1992). */
public final class Paper {
  /** Each algorithm's best RMSE, by name, as read off the paper's Figure 3 to about ±0.07. */
  public static final Map<String, Double> PUBLISHED = published();

  /** Over four times the RMSE of the worst stable setting. */
  private static final double DIVERGENCE_LIMIT = 100;

  private Paper() {}

  private static Map<String, Double> published() {
    var rmse = new LinkedHashMap<String, Double>();
    rmse.put(Lms.NAME, 10.83);
    rmse.put(Nlms.NAME, 10.30);
    rmse.put(LeastSquares.NAME, 8.67);
    rmse.put(Kalman.NAME, 4.76);
    rmse.put(K1.NAME, 5.41);
    rmse.put(K2.NAME, 5.80);
    rmse.put(Idbd.NAME, 6.39);
    return Collections.unmodifiableMap(rmse);
  }

  /** Returns the seven algorithms on {@link Problem#PAPER}, each at ten values of its parameter. */
  public static Simulation simulation(int replications, long seed) {
    List<Algorithm> all = new ArrayList<>();
    add(all, Algorithm::lms, 0.2, 0.4, 0.6, 0.8, 0.9, 1, 1.2, 1.5, 1.8, 2);
    add(all, Algorithm::nlms, 0.2, 0.4, 0.6, 0.8, 0.9, 1, 1.2, 1.5, 1.8, 2);
    add(all, Algorithm::leastSquares, 0.001, 0.01, 0.03, 0.1, 0.25, 0.5, 1, 3, 10, 100);
    add(all, Problem.PAPER::kalman, 0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.25, 0.5, 1, 2);
    add(all, Algorithm::k1, 1e-4, 5e-4, 0.001, 0.002, 0.003, 0.004, 0.006, 0.008, 0.012, 0.02);
    add(all, Algorithm::k2, 5e-4, 0.001, 0.003, 0.005, 0.01, 0.015, 0.02, 0.025, 0.03, 0.05);
    add(all, Algorithm::idbd, 2e-5, 5e-5, 1e-4, 2e-4, 3e-4, 5e-4, 7.5e-4, 0.001, 0.0015, 0.003);
    return Simulation.of(Problem.PAPER, all, replications, seed)
        .withDivergenceLimit(DIVERGENCE_LIMIT);
  }

  private static void add(List<Algorithm> all, DoubleFunction<Algorithm> family, double... values) {
    Arrays.stream(values).mapToObj(family).forEach(all::add);
  }
}

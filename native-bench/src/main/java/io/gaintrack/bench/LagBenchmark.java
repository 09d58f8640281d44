package io.gaintrack.bench;

import io.gaintrack.Algorithm;
import io.gaintrack.track.Tracker;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A tracker whose n weights are four features, their lags and the target's, and an intercept. */
@State(Scope.Thread)
public class LagBenchmark {
  private static final int FEATURES = 4;
  private static final int ROWS_PER_CALL = 16;

  @Param("k1")
  public String algorithm;

  @Param("20000")
  public int n;

  private Tracker tracker;
  private double[][] rows;
  private double[] targets;
  private int turn;

  static Case of(String algorithm, int n) {
    return Case.of(LagBenchmark.class, "update", ROWS_PER_CALL, "algorithm", algorithm, "n", n);
  }

  @Setup
  public void setUp() {
    List<String> names = IntStream.range(0, FEATURES).mapToObj(i -> "x" + i).toList();
    int lags = n / (FEATURES + 1) - 1;
    tracker =
        Tracker.builder("y", names).algorithm(Algorithm.of(algorithm, Map.of())).lags(lags).build();
    var random = new SplittableRandom(n);
    targets = DoubleStream.generate(random::nextGaussian).limit(4L * n).toArray();
    rows = new double[targets.length][];
    for (int t = 0; t < rows.length; t++) {
      rows[t] = DoubleStream.generate(random::nextGaussian).limit(FEATURES).toArray();
      targets[t] += rows[t][0];
    }
    while (tracker.rowsRead() < lags) {
      update();
    }
  }

  @TearDown
  public void tearDown() {
    tracker.close();
  }

  @Benchmark
  public double update() {
    double sum = 0;
    for (int t = 0; t < ROWS_PER_CALL; t++) {
      turn = (turn + 1) % rows.length;
      sum += tracker.update(rows[turn], targets[turn]).value();
    }
    return sum;
  }
}

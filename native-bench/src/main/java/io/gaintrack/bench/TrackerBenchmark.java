package io.gaintrack.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.track.Tracker;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A tracker of n weights, and a bare estimator on the same rows. A call is one block. */
@State(Scope.Thread)
public class TrackerBenchmark {
  @Param("k1")
  public String algorithm;

  @Param("1000")
  public int n;

  private Tracker tracker;
  private Estimator bare;
  private Workload work;
  private double[][] features;
  private double[][] rows;

  static Case of(String method, String algorithm, int n) {
    return Case.of(
        TrackerBenchmark.class, method, Workload.blockRows(n), "algorithm", algorithm, "n", n);
  }

  @Setup
  public void setUp() {
    List<String> names = IntStream.range(1, n).mapToObj(i -> "x" + i).toList();
    tracker = Tracker.builder("y", names).algorithm(Algorithm.of(algorithm, Map.of())).build();
    work = new Workload(n, false, false, Arena.global());
    rows = work.rowArrays();
    features = Arrays.stream(rows).map(row -> Arrays.copyOf(row, n - 1)).toArray(double[][]::new);
    Arrays.stream(rows).forEach(row -> row[n - 1] = 1);
    bare = Estimator.create(tracker.estimator().algorithm(), n);
  }

  @TearDown
  public void tearDown() {
    tracker.close();
    bare.close();
  }

  @Benchmark
  public double update() {
    work.advance();
    double sum = 0;
    for (int t = 0; t < rows.length; t++) {
      sum += tracker.update(features[t], work.targets().getAtIndex(JAVA_DOUBLE, t)).value();
    }
    return sum;
  }

  @Benchmark
  public double updateBare() {
    work.advance();
    double sum = 0;
    for (int t = 0; t < rows.length; t++) {
      sum += bare.update(rows[t], work.targets().getAtIndex(JAVA_DOUBLE, t));
    }
    return sum;
  }
}

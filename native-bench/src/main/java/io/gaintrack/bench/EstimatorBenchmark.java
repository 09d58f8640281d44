package io.gaintrack.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One estimator, at its default parameters. A call is one block of the {@link Workload}. */
@State(Scope.Thread)
public class EstimatorBenchmark {
  /** Where the rows come from. */
  public enum Input {
    CACHED,
    STREAMED,
    /** Twice as many different rows as weights, all of which the filter has already had. */
    VARIED,
    /** Cached doubles, even for a float32 filter. */
    DOUBLES
  }

  /** What happened before the measurement. */
  public enum History {
    NONE,
    /** The JVM has run every algorithm, in every precision, on every kind of segment. */
    EVERY_ALGORITHM,
    /** The filter has had a million steps with y = 0, and goes on having them. */
    QUIET,
    /** Other threads have taken every core but one, and keep them. */
    CROWDED
  }

  private static final int NON_ZEROS = 100;

  @Param("k1")
  public String algorithm;

  @Param("SIMD")
  public Backend backend;

  @Param("DOUBLE")
  public Precision precision;

  @Param("16384")
  public int n;

  @Param("CACHED")
  public Input input;

  @Param("NONE")
  public History history;

  @Param("1")
  public int threads;

  private Estimator filter;
  private Workload work;
  private boolean floats;
  private double[][] rowArrays;
  private MemorySegment zeros;

  static Case of(String method, String algorithm, int n) {
    return Case.of(
        EstimatorBenchmark.class, method, Workload.blockRows(n), "algorithm", algorithm, "n", n);
  }

  @Setup
  public void setUp() {
    if (history == History.EVERY_ALGORITHM) {
      runEveryAlgorithm();
    }
    if (history == History.CROWDED) {
      for (int core = 1; core < Runtime.getRuntime().availableProcessors(); core++) {
        Thread.ofPlatform().daemon().start(EstimatorBenchmark::spin);
      }
    }
    floats = precision == Precision.FLOAT && input != Input.DOUBLES;
    filter = Estimator.create(Algorithm.of(algorithm, Map.of()), n, backend, precision, threads);
    work = new Workload(n, floats, input == Input.STREAMED, Arena.global());
    rowArrays = floats ? new double[0][] : work.rowArrays();
    zeros = Arena.global().allocate(work.errors().byteSize());
    if (input == Input.VARIED) {
      work.vary(n, Arena.global());
      while (filter.steps() < 2L * n) {
        updateAll();
      }
    }
    if (history == History.QUIET) {
      feed(work.targets());
      while (filter.steps() < 1_000_000) {
        updateAll();
      }
    }
  }

  private static void spin() {
    while (!Thread.interrupted()) {
      Thread.onSpinWait();
    }
  }

  private static void runEveryAlgorithm() {
    var work = new Workload(32, false, false, Arena.global());
    MemorySegment heapRows = MemorySegment.ofArray(work.rows().toArray(JAVA_DOUBLE));
    for (String name : Algorithm.names()) {
      for (Backend backend : List.of(Backend.SIMD, Backend.SCALAR)) {
        for (Precision precision :
            WideSuite.ALGORITHMS.contains(name)
                ? List.of(Precision.values())
                : List.of(Precision.DOUBLE)) {
          try (var other = Estimator.create(Algorithm.of(name, Map.of()), 32, backend, precision)) {
            long end = System.nanoTime() + 60_000_000;
            while (System.nanoTime() < end) {
              work.advance();
              other.updateAll(work.rows(), work.targets(), work.errors());
              other.updateAll(heapRows, work.targets(), work.errors());
            }
          }
        }
      }
    }
  }

  @TearDown
  public void tearDown() {
    filter.close();
  }

  @Benchmark
  public void updateAll() {
    work.advance();
    feed(history == History.QUIET ? zeros : work.targets());
  }

  private void feed(MemorySegment targets) {
    if (floats) {
      filter.updateAllFloats(work.rows(), targets, work.errors());
    } else {
      filter.updateAll(work.rows(), targets, work.errors());
    }
  }

  @Benchmark
  public double update() {
    work.advance();
    double sum = 0;
    for (int t = 0; t < rowArrays.length; t++) {
      sum += filter.update(rowArrays[t], work.targets().getAtIndex(JAVA_DOUBLE, t));
    }
    return sum;
  }

  /** Sparse rows that between them touch all of the state, so that it does not stay in cache. */
  @State(Scope.Thread)
  public static class SparseRows {
    private final int[][] indices = new int[16_384][];
    private final double[][] values = new double[16_384][];
    private int turn;

    @Setup
    public void setUp(EstimatorBenchmark benchmark) {
      var random = new SplittableRandom(1);
      for (int t = 0; t < indices.length; t++) {
        indices[t] = random.ints(0, benchmark.n).distinct().limit(NON_ZEROS).sorted().toArray();
        values[t] = DoubleStream.generate(random::nextGaussian).limit(NON_ZEROS).toArray();
      }
    }
  }

  @Benchmark
  public double updateSparse(SparseRows sparse) {
    work.advance();
    double sum = 0;
    for (int t = 0; t < rowArrays.length; t++) {
      int row = sparse.turn;
      sparse.turn = (row + 1) % sparse.indices.length;
      sum +=
          filter.update(
              sparse.indices[row], sparse.values[row], work.targets().getAtIndex(JAVA_DOUBLE, t));
    }
    return sum;
  }
}

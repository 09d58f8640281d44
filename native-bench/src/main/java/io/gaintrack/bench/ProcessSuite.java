package io.gaintrack.bench;

import static io.gaintrack.bench.Effort.FULL;
import static io.gaintrack.bench.Effort.SMOKE;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.IntStream;

/** Commands as a user runs them, with the JVM's start and its compiling. */
final class ProcessSuite implements Suite {
  private static final int VALUES = 16;
  private static final int REPLICATIONS = 512;
  private static final double PAPER_STEPS = 30_000;

  @Override
  public String title() {
    return "Whole processes";
  }

  @Override
  public List<Comparison> comparisons() {
    String values =
        IntStream.rangeClosed(1, VALUES).mapToObj(i -> 2 * i + "e-4").collect(joining(","));
    Case sweep =
        ProcessBenchmark.of(
            "simulate --algorithm k1 --threads 1 --replications %d --mu %s"
                .formatted(REPLICATIONS, values),
            PAPER_STEPS * VALUES * REPLICATIONS,
            2);
    return List.of(
        new Comparison(
            FULL,
            "simulate, 16 values of μ, 512 replications, one thread, vs C's steps alone",
            sweep,
            CBenchmark.of("paper_k1", BankBenchmark.N),
            Isa.target(4, 3)),
        new Comparison(
            SMOKE,
            "track on the example file, vs --version",
            ProcessBenchmark.of("track examples/heating.csv --target heat_kw", 1, 7),
            ProcessBenchmark.of("--version", 1, 7),
            0.59));
  }
}

package io.gaintrack.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.bank.Bank;
import io.gaintrack.bank.Hardware;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Collections;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A bank fed from the caller's memory, with the {@link Workload} that the C baseline gets. */
@State(Scope.Thread)
public class BankBenchmark {
  static final int N = 20;

  /** The steps after which the targets repeat. */
  private static final int CYCLE = 4096;

  /** Bounds the inputs of one call, when each filter has a stream. */
  private static final int MOST_OBSERVATIONS = 1 << 18;

  @Param("k1")
  public String algorithm;

  @Param("4096")
  public int filters;

  @Param("true")
  public boolean shared;

  /** Whether the streams, one for each filter, are lane-major. */
  @Param("false")
  public boolean laneMajor;

  @Param("SIMD")
  public Backend backend;

  @Param("DOUBLE")
  public Precision precision;

  /** 0 for every processor. */
  @Param("1")
  public int threads;

  private Bank bank;
  private MemorySegment rows;
  private MemorySegment targets;
  private MemorySegment errors;
  private int turn;

  static Case of(int filters, boolean shared) {
    double steps = (double) filters * steps(filters);
    return Case.of(BankBenchmark.class, "updateAll", steps, "filters", filters, "shared", shared);
  }

  /** The steps in one call. */
  private static int steps(int filters) {
    return Math.clamp(MOST_OBSERVATIONS / filters, 16, 1024);
  }

  @Setup
  public void setUp() {
    Hardware hardware = Hardware.of(backend);
    bank =
        Bank.create(
            Collections.nCopies(filters, Algorithm.of(algorithm, Map.of())),
            N,
            precision,
            threads == 0 ? hardware : hardware.withThreads(threads));
    Arena arena = Arena.global();
    int streams = shared ? 1 : filters;
    int steps = shared ? CYCLE : steps(filters);
    rows = arena.allocate((long) steps * streams * N * Double.BYTES, 64);
    targets = arena.allocate(JAVA_DOUBLE, (long) steps * streams);
    errors = arena.allocate(JAVA_DOUBLE, (long) steps(filters) * filters);
    fill(steps, streams, arena);
    if (laneMajor) {
      rows = toLanes(steps, arena);
    }
  }

  private MemorySegment toLanes(int steps, Arena arena) {
    MemorySegment lanes = arena.allocate(rows.byteSize() + targets.byteSize(), 64);
    for (long step = 0; step < steps; step++) {
      for (int filter = 0; filter < filters; filter++) {
        long from = step * filters + filter;
        for (int i = 0; i <= N; i++) {
          double value =
              i < N
                  ? rows.getAtIndex(JAVA_DOUBLE, from * N + i)
                  : targets.getAtIndex(JAVA_DOUBLE, from);
          lanes.setAtIndex(JAVA_DOUBLE, laneIndex(step, filter, i), value);
        }
      }
    }
    return lanes;
  }

  private long laneIndex(long step, int filter, int i) {
    long lanes = bank.lanes();
    return ((filter / lanes * steps(filters) + step) * (N + 1) + i) * lanes + filter % lanes;
  }

  /** Each stream is the workload from another starting point. */
  private void fill(int steps, int streams, Arena arena) {
    var work = new Workload(N, false, false, arena);
    int block = Workload.blockRows(N);
    MemorySegment cycle = arena.allocate(JAVA_DOUBLE, CYCLE);
    for (long first = 0; first < CYCLE; first += block, work.advance()) {
      cycle.asSlice(first * Double.BYTES).copyFrom(work.targets());
    }
    long rowBytes = (long) N * Double.BYTES;
    for (long i = 0; i < (long) steps * streams; i++) {
      long source = (i / streams + i % streams * 61) % CYCLE;
      MemorySegment.copy(work.rows(), source % block * rowBytes, rows, i * rowBytes, rowBytes);
      targets.setAtIndex(JAVA_DOUBLE, i, cycle.getAtIndex(JAVA_DOUBLE, source));
    }
  }

  @Benchmark
  public void updateAll() {
    int steps = steps(filters);
    if (shared) {
      long bytes = (long) steps * Double.BYTES;
      turn = (turn + 1) % (CYCLE / steps);
      bank.updateAllShared(
          rows.asSlice(turn * bytes * N, bytes * N), targets.asSlice(turn * bytes, bytes), errors);
    } else {
      negateTargets(turn++ % steps);
      if (laneMajor) {
        bank.updateAllLaneMajor(rows, errors);
      } else {
        bank.updateAll(rows, targets, errors);
      }
    }
  }

  /** Filters that see one short block for ever would fit it exactly, and leave their usual path. */
  private void negateTargets(long step) {
    MemorySegment values = laneMajor ? rows : targets;
    for (int filter = 0; filter < filters; filter++) {
      long i = laneMajor ? laneIndex(step, filter, N) : step * filters + filter;
      values.setAtIndex(JAVA_DOUBLE, i, -values.getAtIndex(JAVA_DOUBLE, i));
    }
  }

  @TearDown
  public void tearDown() {
    try (Bank timed = bank) {
      for (int filter = 0; filter < filters; filter++) {
        if (timed.divergedAt(filter).isPresent()) {
          throw new IllegalStateException("filter " + filter + " diverged, so the time is void");
        }
      }
    }
  }
}

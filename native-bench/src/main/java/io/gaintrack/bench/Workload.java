package io.gaintrack.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * An endless stream in blocks: normal inputs, five drifting weights, and noise. The rows repeat,
 * but the targets have a far longer cycle, so the errors never die away.
 */
final class Workload {
  private static final int DRIFTING = 5;
  private static final double DRIFT_SD = 0.2;
  private static final int TARGET_CYCLE = 4096;
  private static final long STREAMED_BYTES = 512L << 20;

  private MemorySegment[] rows;
  private final MemorySegment[] targets;
  private final MemorySegment errors;
  private int rowTurn;
  private int targetTurn;

  /**
   * Generates the data.
   *
   * @param streamed whether the rows fill 512 MB, or are one block that stays in the cache
   */
  Workload(int n, boolean floats, boolean streamed, Arena arena) {
    int block = blockRows(n);
    var random = new SplittableRandom(n);
    double[] x = new double[block * n];
    Arrays.setAll(x, _ -> random.nextGaussian());
    MemorySegment first = store(x, floats, arena);
    rows = new MemorySegment[streamed ? (int) (STREAMED_BYTES / first.byteSize()) : 1];
    Arrays.setAll(rows, i -> i == 0 ? first : arena.allocate(first.byteSize(), 64).copyFrom(first));
    targets = new MemorySegment[TARGET_CYCLE / block];
    double[] theta = new double[Math.min(n, DRIFTING)];
    for (int turn = 0; turn < targets.length; turn++) {
      double[] y = new double[block];
      for (int t = 0; t < block; t++) {
        y[t] = random.nextGaussian();
        for (int i = 0; i < theta.length; i++) {
          // Pulled back towards 0, so that the cycle closes with only a small jump.
          theta[i] += DRIFT_SD * random.nextGaussian() - 0.01 * theta[i];
          y[t] += theta[i] * x[t * n + i];
        }
      }
      targets[turn] = store(y, floats, arena);
    }
    errors = store(new double[block], floats, arena);
  }

  /**
   * Adds blocks of new rows until they far outnumber the weights, as rls needs to do all its work.
   */
  void vary(int n, Arena arena) {
    var random = new SplittableRandom(-n);
    MemorySegment first = rows[0];
    rows = new MemorySegment[Math.ceilDiv(2 * n, blockRows(n))];
    for (int turn = 0; turn < rows.length; turn++) {
      rows[turn] = arena.allocate(first.byteSize(), 64).copyFrom(first);
      for (long k = 0; k < first.byteSize() / Double.BYTES; k++) {
        // The targets depend on the first few inputs alone.
        if (k % n >= DRIFTING) {
          rows[turn].setAtIndex(JAVA_DOUBLE, k, random.nextGaussian());
        }
      }
    }
  }

  /** The steps in one block. */
  static int blockRows(int n) {
    return n < 256 ? 1024 : n <= 1024 ? 64 : n <= 4096 ? 128 : n <= 16_384 ? 32 : 16;
  }

  private static MemorySegment store(double[] values, boolean floats, Arena arena) {
    MemorySegment segment =
        arena.allocate((long) values.length * (floats ? Float.BYTES : Double.BYTES), 64);
    for (int i = 0; i < values.length; i++) {
      if (floats) {
        segment.setAtIndex(JAVA_FLOAT, i, (float) values[i]);
      } else {
        segment.setAtIndex(JAVA_DOUBLE, i, values[i]);
      }
    }
    return segment;
  }

  /** Moves to the next block. */
  void advance() {
    rowTurn = (rowTurn + 1) % rows.length;
    targetTurn = (targetTurn + 1) % targets.length;
  }

  MemorySegment rows() {
    return rows[rowTurn];
  }

  MemorySegment targets() {
    return targets[targetTurn];
  }

  MemorySegment errors() {
    return errors;
  }

  /** The block's float64 rows, on the heap. */
  double[][] rowArrays() {
    long rowBytes = rows().byteSize() / errors.byteSize() * Double.BYTES;
    return IntStream.range(0, (int) (errors.byteSize() / Double.BYTES))
        .mapToObj(t -> rows().asSlice(t * rowBytes, rowBytes).toArray(JAVA_DOUBLE))
        .toArray(double[][]::new);
  }

  /** Throws unless {@code nextBlock} advances, learns and leaves the errors as gaintrack would. */
  static void requireSameErrors(
      String name, Algorithm algorithm, int n, Consumer<Workload> nextBlock) {
    try (var arena = Arena.ofConfined();
        var filter = Estimator.create(algorithm, n)) {
      var work = new Workload(n, false, false, arena);
      double[] ours = new double[blockRows(n)];
      for (int block = 0; block < 3; block++) {
        nextBlock.accept(work);
        filter.updateAll(work.rows(), work.targets(), MemorySegment.ofArray(ours));
        for (int t = 0; t < ours.length; t++) {
          double theirs = work.errors().getAtIndex(JAVA_DOUBLE, t);
          if (Double.isNaN(theirs) || Math.abs(theirs - ours[t]) > 1e-9 * (1 + Math.abs(ours[t]))) {
            throw new IllegalStateException(
                "%s at n = %d gives the error %s where gaintrack gives %s"
                    .formatted(name, n, theirs, ours[t]));
          }
        }
      }
    }
  }
}

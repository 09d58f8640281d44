package io.gaintrack.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gaintrack.internal.runtime.LanesF64;
import io.gaintrack.internal.runtime.Workspace;
import io.gaintrack.testing.ChildJvm;
import io.gaintrack.testing.Compiled;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.DoubleVector;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The blocked matrix at sizes below those that it is chosen for, to reach every depth and edge. */
@Tag("kernel")
class BlockedCovarianceTest {
  /** Kalman steps on fixed rows, which record each xᵀPx. */
  private static final class Run {
    final Covariance p;
    final MemorySegment[] rows;
    final MemorySegment product;
    final double[] forms;

    Run(int n, int depth, int steps) {
      var space = new Workspace(n, depth > 0, false, Arena.ofAuto());
      Panels panels = Panels.of(n);
      p =
          depth > 0
              ? new BlockedCovariance(space, new Panels(panels.count(), panels.top(), depth))
              : new ScalarCovariance(space);
      var random = new Random(n);
      rows = new MemorySegment[steps];
      for (int t = 0; t < steps; t++) {
        rows[t] = space.vector();
        space.copy(random.doubles(n, -1, 1).toArray(), rows[t]);
      }
      product = space.vector();
      forms = new double[steps];
    }

    /** Shows up to so many rows ahead; {@code shown} says which row stands for each. */
    double[] learn(int ahead, IntUnaryOperator shown) {
      p.reset(2);
      for (int t = 0, end = 0; t < rows.length; t++) {
        if (t >= end) {
          end = Math.min(rows.length, t + Math.min(ahead, p.horizon()));
          for (int next = t; next < end; next++) {
            p.foresee(next - t, rows[shown.applyAsInt(next)], 0);
          }
        }
        forms[t] = p.multiply(rows[t], 0, product);
        p.downdate(product, 1 + forms[t]);
        p.addDiagonal(0.01);
      }
      return forms;
    }
  }

  @BeforeEach
  void needsFourOrEightLanes() {
    assumeTrue(LanesF64.COUNT == 4 || LanesF64.COUNT == 8);
  }

  @ParameterizedTest
  @CsvSource({"5, 32", "33, 128", "64, 64", "75, 32", "141, 128"})
  void agreesWithPlainLoopsAndNoHintChangesABit(int n, int depth) {
    var plain = new Run(n, 0, 2 * depth + 11);
    var blocked = new Run(n, depth, 2 * depth + 11);
    double[] expected = blocked.learn(0, t -> t).clone();
    assertThat(expected).containsExactly(plain.learn(0, t -> t), within(1e-10));
    assertThat(blocked.p.diagonal()).containsExactly(plain.p.diagonal(), within(1e-12));
    for (int ahead : new int[] {2, 3, 7, depth}) {
      assertThat(blocked.learn(ahead, t -> t)).isEqualTo(expected);
    }
    assertThat(blocked.learn(depth, t -> t % 13 == 6 ? 0 : t)).isEqualTo(expected);
  }

  static final class Probe {
    public static void main(String[] args) {
      MemorySegment zeros = Arena.global().allocate(1 << 16, 64);
      for (int i = 0; i < 300; i++) {
        TileKernels.outer(zeros, 0, zeros, 0, zeros, 0, 8, 8, 1);
      }
    }

    private Probe() {}
  }

  /** If it could not, the kernel might stay for good in C1's code without profiling. */
  @Test
  void theLargestKernelIsSmallEnoughForC1ToProfile() throws Exception {
    String flags =
        "--add-modules=jdk.incubator.vector -Xbatch -XX:TieredStopAtLevel=3 -XX:+PrintCompilation";
    assertThat(
            ChildJvm.run(List.of(flags.split(" ")), Probe.class)
                .lines()
                .filter(line -> line.contains("TileKernels::outer")))
        .isNotEmpty()
        .noneMatch(line -> line.contains("SKIPPED"));
  }

  static final class AllocationProbe {
    public static void main(String[] args) {
      // All code shares the JDK's profiles, yet other kinds of segment and vector must not matter.
      MemorySegment heap = MemorySegment.ofArray(new double[8]);
      for (int i = 0; i < 100_000; i++) {
        var species = i % 2 == 0 ? LanesF64.SPECIES : DoubleVector.SPECIES_128;
        heap = heap.asSlice(0, heap.byteSize());
        DoubleVector.zero(species).intoMemorySegment(heap, 0, LanesF64.ORDER);
      }
      var run = new Run(70, 8, 16);
      double[] both = new double[2];
      Compiled.assertStopsAllocating(
          0,
          () -> {
            both[0] = run.learn(0, t -> t)[15];
            both[1] = run.learn(8, t -> t)[15];
          },
          () -> Arrays.copyOf(both, 2));
      System.out.println("compiled");
    }

    private AllocationProbe() {}
  }

  /** In a JVM of its own, whose profiles it can spoil. */
  @Test
  void compiledKernelsAllocateNothingAndKeepTheirBits() throws Exception {
    assertThat(
            ChildJvm.run(
                ManagementFactory.getRuntimeMXBean().getInputArguments(), AllocationProbe.class))
        .contains("compiled");
  }
}

package io.gaintrack.internal.opencl;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.internal.lanes.Batch;
import io.gaintrack.internal.lanes.KernelBank;
import io.gaintrack.internal.lanes.LaneBank;
import io.gaintrack.internal.lanes.LaneRunner;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.lanes.Runner;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.testing.OpenClDevice;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the code meant for GPUs on whatever device there is, by describing it as a small GPU. */
class GpuLayoutTest {
  /** At 40 weights a work-group shares each filter. */
  private static final int WIDE = 40;

  private static DeviceInfo smallGpu(boolean float64) {
    DeviceInfo real = OpenCl.devices().get(OpenClDevice.require().device());
    return new DeviceInfo(
        real.platformId(), real.id(), "small", "", "gpu", 1, 1 << 20, 1 << 16, 64, 1, float64);
  }

  private static List<Rule> rules(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Rule(Rule.Kind.K2, 0.001 * (1 + i % 9), 1 + i % 2, List.of()))
        .toList();
  }

  /** The memory forces several shards, and several launches on each. */
  @ParameterizedTest
  @ValueSource(ints = {5, WIDE})
  void aBankAgreesWithSimd(int n) {
    DeviceInfo gpu = smallGpu(true);
    assertAgreesWithSimd(gpu, Shape.of(gpu, Rule.Kind.K2, n, false), n == WIDE ? 110 : 700);
  }

  /** No device takes so large a work-group, and only the compiled kernel's own limit says so. */
  @Test
  void aWorkGroupShrinksToItsKernelsLimit() {
    DeviceInfo gpu = smallGpu(true);
    assertAgreesWithSimd(gpu, new Shape(Rule.Kind.K2, WIDE, false, false, 1, 1, 8192), 2);
  }

  /** Some drivers allow a kernel with barriers one work-item. Its stack cannot hold any n. */
  @Test
  void aTeamOfOneKeepsItsStateInGlobalMemory() {
    DeviceInfo gpu = smallGpu(true);
    Shape shape = Shape.of(gpu, Rule.Kind.K2, WIDE, false).within(1);
    assertThat(shape.held()).isFalse();
    assertAgreesWithSimd(gpu, shape, 3);
  }

  private static void assertAgreesWithSimd(DeviceInfo gpu, Shape shape, int filters) {
    int n = shape.n();
    List<Rule> rules = rules(filters);
    try (var workers = new Workers(2);
        var device = DeviceBank.open(gpu, shape, rules, workers);
        var simd = new LaneBank(rules, n, false, workers)) {
      for (int streams : new int[] {1, rules.size()}) {
        assertThat(learn(device, n, rules.size(), streams))
            .containsExactly(learn(simd, n, rules.size(), streams), within(1e-9));
      }
      for (int filter = 0; filter < rules.size(); filter++) {
        assertThat(device.state(filter)).containsExactly(simd.state(filter), within(1e-9));
      }
    }
  }

  private static double[] learn(KernelBank bank, int n, int filters, int streams) {
    int steps = 50;
    var random = new SplittableRandom(streams);
    var arena = Arena.ofAuto();
    var rows =
        arena.allocateFrom(
            JAVA_DOUBLE, random.doubles((long) steps * streams * n, -2, 2).toArray());
    var targets =
        arena.allocateFrom(JAVA_DOUBLE, random.doubles((long) steps * streams, -2, 2).toArray());
    var errors = arena.allocate(JAVA_DOUBLE, (long) steps * filters);
    bank.learn(new Batch(n, filters, streams, 0, steps, rows, targets, errors), 0);
    return errors.toArray(JAVA_DOUBLE);
  }

  /** Each launch takes a piece out of the middle of the caller's data, in either layout. */
  @Test
  void laneMajorDataGivesTheSameBits() {
    int n = 5;
    int filters = 300;
    int steps = 40;
    DeviceInfo gpu = smallGpu(true);
    var arena = Arena.ofAuto();
    var lanes =
        arena.allocateFrom(
            JAVA_DOUBLE, new SplittableRandom(1).doubles((n + 1L) * filters * steps).toArray());
    var laneMajor =
        new Batch(n, filters, filters, 1, steps, lanes, lanes, doubles(filters * steps));
    var plain =
        new Batch(
            n,
            filters,
            filters,
            0,
            steps,
            doubles(filters * steps * n),
            doubles(filters * steps),
            doubles(filters * steps));
    for (int step = 0; step < steps; step++) {
      for (int filter = 0; filter < filters; filter++) {
        MemorySegment.copy(
            lanes,
            8 * laneMajor.input(step, filter, 0),
            plain.rows(),
            8 * plain.input(step, filter, 0),
            8L * n);
        plain
            .targets()
            .setAtIndex(
                JAVA_DOUBLE, (long) step * filters + filter, laneMajor.target(step, filter));
      }
    }
    for (Batch batch : List.of(laneMajor, plain)) {
      try (var bank =
          DeviceBank.open(
              gpu, Shape.of(gpu, Rule.Kind.K2, n, true), rules(filters), Workers.NONE)) {
        bank.learn(batch, 0);
      }
    }
    assertThat(laneMajor.errors().toArray(JAVA_DOUBLE))
        .doesNotContain(0)
        .isEqualTo(plain.errors().toArray(JAVA_DOUBLE));
  }

  private static MemorySegment doubles(int count) {
    return Arena.ofAuto().allocate(JAVA_DOUBLE, count);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, WIDE})
  void aSimulationAgreesWithSimd(int n) {
    DeviceInfo gpu = smallGpu(true);
    var system = new Drift(n, 2, 0.5, 1, 1L << 40);
    Shape shape = Shape.of(gpu, Rule.Kind.K2, n, false);
    try (Runner device = DeviceRunner.open(gpu, shape, system, rules(2), 2);
        Runner simd = new LaneRunner(system, rules(2), false)) {
      assertThat(firstTwoRuns(device)).containsExactly(firstTwoRuns(simd), within(1e-7));
    }
  }

  private static double[] firstTwoRuns(Runner runner) {
    runner.start(5);
    for (long left = 60; left > 0; ) {
      left -= runner.advance(left);
    }
    int width = runner.width();
    double[] squares = new double[2 * width];
    runner.collect(squares);
    return new double[] {squares[0], squares[1], squares[width], squares[width + 1]};
  }

  @Test
  void refusesWhatTheDeviceCannotDo() {
    DeviceInfo gpu = smallGpu(false);
    assertThat(OpenCl.choose(List.of(gpu), 0, true)).isEqualTo(gpu);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> OpenCl.choose(List.of(gpu), 0, false))
        .withMessageContaining("has no float64; use float precision");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> OpenCl.choose(List.of(gpu), 1, true))
        .withMessageContaining("no OpenCL device 1");
    Shape shape = Shape.of(gpu, Rule.Kind.K2, 5, true);
    try (var workers = new Workers(1)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> DeviceBank.open(gpu, shape, rules(100_000), workers))
          .withMessageContaining("4.8 MB of memory on small");
    }
  }

  @Test
  void launchesSettleUnderATenthOfASecondOnASlowOrFastDevice() {
    for (long nanosEach : new long[] {50_000, 20_000_000}) {
      var pacer = new Pacer(4096, 1 << 20);
      long nanos = 0;
      for (int launch = 0; launch < 20; launch++) {
        int steps = pacer.next(Long.MAX_VALUE);
        nanos = steps * nanosEach;
        assertThat(nanos).isLessThan(100_000_000);
        pacer.record(steps, nanos);
      }
      assertThat(nanos).isGreaterThan(30_000_000);
    }
  }
}

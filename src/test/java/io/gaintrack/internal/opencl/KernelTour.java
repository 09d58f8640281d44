package io.gaintrack.internal.opencl;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.gaintrack.internal.lanes.Batch;
import io.gaintrack.internal.lanes.KernelBank;
import io.gaintrack.internal.lanes.LaneBank;
import io.gaintrack.internal.lanes.LaneRunner;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.lanes.Runner;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.runtime.Workers;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The Java side of {@code .ci/opencl}. With no argument it runs every kernel in the GPU layout on
 * device 0, against SIMD. Given a folder, it writes the programs that should fit in registers.
 */
final class KernelTour {
  private static final Set<Rule.Kind> KINDS = EnumSet.complementOf(EnumSet.of(Rule.Kind.KALMAN));
  private static final int STEPS = 5;

  private KernelTour() {}

  public static void main(String[] args) throws IOException {
    if (args.length > 0) {
      writePrograms(Path.of(args[0]));
      return;
    }
    DeviceInfo real = OpenCl.choose(OpenCl.devices(), 0, false);
    System.out.println("on " + real.name());
    DeviceInfo gpu = gpu(real.platformId(), real.id());
    for (Rule.Kind kind : KINDS) {
      // Every kind takes both layouts, one in each precision.
      boolean single = List.copyOf(KINDS).indexOf(kind) % 2 == 0;
      bank(gpu, Shape.of(gpu, kind, 3, single), 70);
      bank(gpu, Shape.of(gpu, kind, 37, !single), 3);
    }
    simulation(gpu, Shape.of(gpu, Rule.Kind.K1, 3, false));
    simulation(gpu, Shape.of(gpu, Rule.Kind.K2, 37, true).within(4));
  }

  /** Its buffers are small enough to cut a bank into shards, and a block into launches. */
  private static DeviceInfo gpu(long platform, long id) {
    return new DeviceInfo(platform, id, "small", "", "gpu", 1, 1 << 20, 1 << 13, 1024, 1, true);
  }

  /** The largest n that each kind and precision holds in registers. The first line has options. */
  private static void writePrograms(Path folder) throws IOException {
    for (Rule.Kind kind : KINDS) {
      for (boolean single : new boolean[] {false, true}) {
        Shape shape =
            IntStream.rangeClosed(1, 1000)
                .mapToObj(n -> Shape.of(gpu(0, 0), kind, n, single))
                .filter(Shape::held)
                .toList()
                .getLast();
        for (Program.Data data : Program.Data.values()) {
          String name = "%s-%d-float%d-%s.cl".formatted(kind, shape.n(), single ? 32 : 64, data);
          Files.writeString(
              folder.resolve(name), "// " + shape.options() + "\n" + Program.source(data));
        }
      }
    }
  }

  private static List<Rule> rules(Shape shape, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Rule(shape.kind(), 0.001 * (1 + i % 9), 1 + i % 2, List.of()))
        .toList();
  }

  private static void bank(DeviceInfo gpu, Shape shape, int filters) {
    List<Rule> rules = rules(shape, filters);
    try (KernelBank device = DeviceBank.open(gpu, shape, rules, Workers.NONE);
        KernelBank simd = new LaneBank(rules, shape.n(), false, Workers.NONE)) {
      for (int streams : new int[] {1, filters}) {
        for (int steps : new int[] {STEPS, 1}) {
          compare(
              shape,
              errors(device, shape.n(), filters, streams, steps),
              errors(simd, shape.n(), filters, streams, steps));
        }
      }
      compare(shape, device.state(filters - 1), simd.state(filters - 1));
    }
  }

  /** Learns from several steps, or measures one. */
  private static double[] errors(KernelBank bank, int n, int filters, int streams, int steps) {
    var random = new SplittableRandom(streams);
    MemorySegment rows = uniform(random, steps * streams * n);
    MemorySegment targets = uniform(random, steps * streams);
    MemorySegment errors = uniform(random, steps * filters);
    var batch = new Batch(n, filters, streams, 0, steps, rows, targets, errors);
    if (steps == 1) {
      bank.measure(batch);
    } else {
      bank.learn(batch, 0);
    }
    return errors.toArray(JAVA_DOUBLE);
  }

  private static MemorySegment uniform(SplittableRandom random, int count) {
    return Arena.ofAuto().allocateFrom(JAVA_DOUBLE, random.doubles(count, -2, 2).toArray());
  }

  private static void simulation(DeviceInfo gpu, Shape shape) {
    var system = new Drift(shape.n(), 2, 0.5, 1, 7);
    try (Runner device = DeviceRunner.open(gpu, shape, system, rules(shape, 1), 2);
        Runner simd = new LaneRunner(system, rules(shape, 1), false)) {
      compare(shape, firstTwoRuns(device), firstTwoRuns(simd));
    }
  }

  private static double[] firstTwoRuns(Runner runner) {
    runner.start(0);
    for (long left = STEPS; left > 0; ) {
      left -= runner.advance(left);
    }
    double[] squares = new double[runner.width()];
    runner.collect(squares);
    return new double[] {squares[0], squares[1]};
  }

  private static void compare(Shape shape, double[] actual, double[] expected) {
    double tolerance = shape.single() ? 1e-4 : 1e-9;
    for (int i = 0; i < expected.length; i++) {
      if (!(Math.abs(actual[i] - expected[i]) <= tolerance * (1 + Math.abs(expected[i])))) {
        throw new AssertionError(
            "%s: value %d is %s, not %s".formatted(shape, i, actual[i], expected[i]));
      }
    }
  }
}

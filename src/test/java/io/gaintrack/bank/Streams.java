package io.gaintrack.bank;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.gaintrack.Algorithm;
import io.gaintrack.testing.DriftingStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A seeded stream for each filter of a bank. Errors come back as [filter][step]. */
record Streams(List<DriftingStream> each) {
  static Streams of(int filters, int n, int steps) {
    return new Streams(
        IntStream.range(0, filters).mapToObj(f -> DriftingStream.of(n, steps, 0.3, f)).toList());
  }

  /** Stable settings that differ in the free parameter, and in R̂ where there is one. */
  static List<Algorithm> settings(String name, int filters) {
    Algorithm base = Algorithm.of(name, Map.of());
    return IntStream.range(0, filters).mapToObj(filter -> varied(base, filter % 7)).toList();
  }

  private static Algorithm varied(Algorithm base, int by) {
    if (base.parameters().isEmpty()) {
      return base;
    }
    var free = base.parameters().entrySet().iterator().next();
    double value = free.getValue().getFirst();
    Algorithm varied = base.with(free.getKey(), (value == 0 ? 0.5 : value) * (1 - 0.02 * by));
    return base.parameters().containsKey("noise") ? varied.withNoise(1 + 0.25 * by) : varied;
  }

  static byte[] state(Bank bank) throws IOException {
    var bytes = new ByteArrayOutputStream();
    bank.writeTo(bytes);
    return bytes.toByteArray();
  }

  int steps() {
    return each.getFirst().steps();
  }

  double[][] x(int step) {
    return each.stream().map(stream -> stream.x()[step]).toArray(double[][]::new);
  }

  double[] y(int step) {
    return each.stream().mapToDouble(stream -> stream.y()[step]).toArray();
  }

  double[][] stepByStep(Bank bank) {
    double[][] errors = new double[bank.filters()][steps()];
    for (int step = 0; step < steps(); step++) {
      double[] now =
          each.size() == 1
              ? bank.updateShared(x(step)[0], y(step)[0])
              : bank.update(x(step), y(step));
      for (int filter = 0; filter < now.length; filter++) {
        errors[filter][step] = now[filter];
      }
    }
    return errors;
  }

  double[][] inOneBlock(Bank bank) {
    return inBlock(bank, 0, steps(), Arena.ofAuto());
  }

  double[][] inBlock(Bank bank, int from, int to, Arena arena) {
    double[] x =
        IntStream.range(from, to)
            .boxed()
            .flatMap(step -> Arrays.stream(x(step)))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    double[] y =
        IntStream.range(from, to).mapToObj(this::y).flatMapToDouble(Arrays::stream).toArray();
    MemorySegment rows = arena.allocateFrom(JAVA_DOUBLE, x);
    MemorySegment targets = arena.allocateFrom(JAVA_DOUBLE, y);
    MemorySegment out = arena.allocate(JAVA_DOUBLE, (long) (to - from) * bank.filters());
    if (each.size() == 1) {
      bank.updateAllShared(rows, targets, out);
    } else {
      bank.updateAll(rows, targets, out);
    }
    return byFilter(bank, out);
  }

  /** All steps through {@code updateAllLaneMajor}, with NaN in the spare lanes. */
  double[][] laneMajor(Bank bank, Arena arena) {
    int lanes = bank.lanes();
    int n = bank.size();
    double[] data = new double[Math.ceilDiv(each.size(), lanes) * steps() * (n + 1) * lanes];
    Arrays.fill(data, Double.NaN);
    for (int filter = 0; filter < each.size(); filter++) {
      DriftingStream own = each.get(filter);
      for (int step = 0; step < steps(); step++) {
        for (int i = 0; i <= n; i++) {
          data[((filter / lanes * steps() + step) * (n + 1) + i) * lanes + filter % lanes] =
              i < n ? own.x()[step][i] : own.y()[step];
        }
      }
    }
    MemorySegment out = arena.allocate(JAVA_DOUBLE, (long) steps() * bank.filters());
    bank.updateAllLaneMajor(arena.allocateFrom(JAVA_DOUBLE, data), out);
    return byFilter(bank, out);
  }

  private static double[][] byFilter(Bank bank, MemorySegment out) {
    double[] flat = out.toArray(JAVA_DOUBLE);
    double[][] errors = new double[bank.filters()][flat.length / bank.filters()];
    for (int i = 0; i < flat.length; i++) {
      errors[i % errors.length][i / errors.length] = flat[i];
    }
    return errors;
  }
}

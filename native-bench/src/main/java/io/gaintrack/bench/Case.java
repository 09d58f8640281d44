package io.gaintrack.bench;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One JMH benchmark at one setting.
 *
 * @param steps the filter steps in one call of the method
 * @param calls how many single calls to time, for a method that takes long; 0 for timed iterations
 */
public record Case(
    Class<?> benchmark, String method, Map<String, String> params, double steps, int calls) {
  /** Takes the JMH parameters as name, value, name, value. */
  static Case of(Class<?> benchmark, String method, double steps, Object... params) {
    Case result = new Case(benchmark, method, Map.of(), steps, 0);
    for (int i = 0; i < params.length; i += 2) {
      result = result.with(params[i].toString(), params[i + 1]);
    }
    return result;
  }

  Case with(String param, Object value) {
    var changed = new TreeMap<>(params);
    changed.put(param, value.toString());
    return new Case(benchmark, method, changed, steps, calls);
  }

  Case called(int times) {
    return new Case(benchmark, method, params, steps, times);
  }

  /** Runs it in a fresh JVM. Other load only ever adds time, so the best iteration counts. */
  Timing measure(Effort effort) throws RunnerException {
    var options =
        new OptionsBuilder()
            .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            .warmupIterations(benchmark == CBenchmark.class ? 1 : effort.warmups)
            .warmupTime(TimeValue.milliseconds(effort.millis))
            .measurementIterations(effort.iterations)
            .measurementTime(TimeValue.milliseconds(effort.millis))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    if (calls > 0) {
      options
          .mode(Mode.SingleShotTime)
          .warmupIterations(0)
          .measurementIterations(effort == Effort.SMOKE ? 1 : calls);
    } else {
      options.mode(Mode.AverageTime);
    }
    params.forEach(options::param);
    RunResult result = new Runner(options.build()).runSingle();
    var allocation = Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"));
    var slowest = result.getSecondaryResults().get("slowestNanos");
    return new Timing(
        slowest != null
            ? slowest.getStatistics().getMin()
            : result.getPrimaryResult().getStatistics().getMin() / steps,
        allocation.getStatistics().getMin() / steps);
  }

  /** The time and the heap allocation of one filter step. */
  public record Timing(double nanos, double bytes) {
    Timing best(Timing other) {
      return new Timing(Math.min(nanos, other.nanos), Math.min(bytes, other.bytes));
    }
  }
}

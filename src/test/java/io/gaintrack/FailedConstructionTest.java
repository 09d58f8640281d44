package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.internal.lanes.LaneBank;
import io.gaintrack.internal.lanes.LaneRunner;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.nonlinear.EkfTrainer;
import io.gaintrack.nonlinear.Perceptron;
import io.gaintrack.testing.ChildJvm;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

/** A constructor or a load that fails frees what it allocated, by the JVM's own accounts. */
class FailedConstructionTest {
  static final class Probe {
    private static final InputStream FAILING =
        new InputStream() {
          @Override
          public int read() {
            throw new OutOfMemoryError("as from a stream that inflates");
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            return read();
          }
        };

    public static void main(String[] args) throws Exception {
      List<Rule> rules = Arrays.asList(new Rule(Rule.Kind.K1, 0.001, 1, List.of()), null);
      report("LaneBank", () -> new LaneBank(rules, 10_000, false, new Workers(1)));
      report("LaneRunner", () -> new LaneRunner(new Drift(10_000, 1, 1, 1, 1), rules, false));
      report("EkfTrainer", () -> EkfTrainer.builder(Perceptron.of(20, 20, 1)).readFrom(FAILING));
      byte[] saved;
      try (Estimator filter = Estimator.create(Algorithm.k1(0.001), 100_000)) {
        saved = Setup.state(filter);
      }
      report(
          "Estimator",
          () ->
              Estimator.readFrom(
                  new SequenceInputStream(
                      new ByteArrayInputStream(saved, 0, saved.length / 2), FAILING)));
    }

    private static void report(String name, Callable<?> construction) throws Exception {
      long before = offHeapKilobytes();
      try {
        construction.call();
      } catch (NullPointerException | OutOfMemoryError e) {
        System.out.println(name + (offHeapKilobytes() - before < 100 ? " freed" : " leaked"));
      }
    }

    private static long offHeapKilobytes() throws Exception {
      var summary =
          (String)
              ManagementFactory.getPlatformMBeanServer()
                  .invoke(
                      new ObjectName("com.sun.management:type=DiagnosticCommand"),
                      "vmNativeMemory",
                      new Object[] {new String[] {"summary"}},
                      new String[] {String[].class.getName()});
      return summary.contains("Other (")
          ? Long.parseLong(summary.replaceAll("(?s).*Other \\(reserved=(\\d+)KB.*", "$1"))
          : 0;
    }

    private Probe() {}
  }

  @Test
  void offHeapMemoryIsFreed() throws Exception {
    assertThat(
            ChildJvm.run(
                List.of("--add-modules=jdk.incubator.vector", "-XX:NativeMemoryTracking=summary"),
                Probe.class))
        .contains("LaneBank freed", "LaneRunner freed", "EkfTrainer freed", "Estimator freed");
  }
}

package io.gaintrack.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.lanes.Runner;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.testing.ChildJvm;
import io.gaintrack.testing.OpenClDevice;
import java.lang.management.ManagementFactory;
import java.util.List;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class SignalHandlersTest {
  /** Runs a kernel, and then divides by zero, which the JVM learns of by a signal. */
  static final class Child {
    public static void main(String[] args) throws Exception {
      var rules = List.of(new Rule(Rule.Kind.K1, 0.001, 1, List.of()));
      try (Runner runner = OpenCl.runner(0, new Drift(3, 2, 0.5, 1, 7), rules, true, 2)) {
        runner.start(0);
        runner.advance(1);
        runner.collect(new double[runner.width()]);
      }
      var commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
      Object info =
          ManagementFactory.getPlatformMBeanServer().invoke(commands, "vmInfo", null, null);
      info.toString().lines().filter(line -> line.contains("SIG")).forEach(System.out::println);
      try {
        System.out.println("the quotient is " + 1 / args.length);
      } catch (ArithmeticException e) {
        System.out.println("no quotient");
      }
    }
  }

  @Test
  void theJvmKeepsItsOwnOnceADriverHasStarted() throws Exception {
    OpenClDevice.require();
    var flags = List.of("--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED");
    assertThat(ChildJvm.run(flags, Child.class))
        .contains("no quotient", "SIGSEGV: javaSignalHandler")
        .doesNotContain("LLVM");
  }
}

package io.gaintrack.bank;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.testing.OpenClDevice;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Each missing piece gets its own message, and the other back ends go on working. */
class MissingOpenClTest {
  static final class Probe {
    public static void main(String[] args) {
      List<Algorithm> k1 = List.of(Algorithm.k1(0.001));
      try (Bank bank = Bank.create(k1, 1)) {
        System.out.println("error " + bank.updateShared(new double[] {1}, 7)[0]);
      }
      var results = Simulation.of(new Problem(1, 1, 1, 1, 3, 0), k1, 1, 0).run();
      System.out.println("simulated on " + results.backend());
      System.out.println(Device.list().size() + " devices");
      try {
        Bank.create(k1, 1, Precision.DOUBLE, Hardware.of(Backend.OPENCL)).close();
      } catch (IllegalArgumentException e) {
        System.out.println(e.getMessage());
      }
    }

    private Probe() {}
  }

  /** Runs the probe without the jars whose names match, and without the Vector API. */
  private static String probe(String leftOut, Map<String, String> environment) throws Exception {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !new File(entry).getName().matches(leftOut))
            .collect(Collectors.joining(File.pathSeparator));
    var builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            classPath,
            Probe.class.getName());
    builder.environment().putAll(environment);
    Process child = builder.redirectErrorStream(true).start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    assertThat(output).contains("error 7.0", "simulated on SCALAR", "0 devices");
    return output;
  }

  @Test
  void noLwjgl() throws Exception {
    assertThat(probe(".*\\.jar", Map.of())).contains("LWJGL is not on the class path");
  }

  @Test
  void noNatives() throws Exception {
    assertThat(probe("lwjgl.*natives.*", Map.of())).contains("with this system's natives");
  }

  @Test
  void noLoader(@TempDir Path empty) throws Exception {
    String flag = "\"-Dorg.lwjgl.opencl.libname=" + empty.resolve("absent") + "\"";
    assertThat(probe("", Map.of("JAVA_TOOL_OPTIONS", flag)))
        .contains("the OpenCL loader library is missing; install");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void noPlatform(@TempDir Path empty) throws Exception {
    OpenClDevice.require();
    assertThat(probe("", Map.of("OCL_ICD_VENDORS", empty.toString())))
        .contains("the OpenCL loader finds no platform; install");
  }
}

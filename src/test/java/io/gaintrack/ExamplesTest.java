package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.testing.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the examples as users do: from source, with only the library on the class path. */
class ExamplesTest {
  private static final String VECTOR_API = "--add-modules=jdk.incubator.vector";

  private static String run(Path source, String flag) throws Exception {
    var library = Estimator.class.getProtectionDomain().getCodeSource().getLocation();
    return ChildJvm.run(
        List.of(
            flag,
            "-Duser.language=en",
            "-Duser.country=US",
            "-cp",
            Path.of(library.toURI()).toString(),
            source.toString()));
  }

  private static String example(String name) throws Exception {
    return run(Path.of("examples", name + ".java"), VECTOR_API);
  }

  private static double after(String label, String output) {
    Matcher number = Pattern.compile(Pattern.quote(label) + " *(-?[0-9.]+)").matcher(output);
    assertThat(number.find()).as(output).isTrue();
    return Double.parseDouble(number.group(1));
  }

  @Test
  void theWideTrackerFindsWhatDrifts() throws Exception {
    String output = example("WideTracker");
    assertThat(output).contains("[3, 141, 592, 653, 1589]");
    assertThat(after("k1 RMSE:", output)).isLessThan(after("nlms RMSE:", output) / 10);
  }

  @Test
  void theEchoCancellerRecoversFromAChangeOfRoom() throws Exception {
    // The noise is 38.9 dB below the echo, and cannot be cancelled.
    assertThat(after("second 6, dB quieter:", example("EchoCanceller"))).isBetween(30.0, 39.2);
  }

  @Test
  void theBankOutlivesAnUnstableFilter() throws Exception {
    String output = example("StepSizeBank");
    assertThat(output).contains("mu 3.0 diverged");
    assertThat(after("mu 0.1 RMSE:", output)).isBetween(1.0, 1.1);
  }

  @Test
  void theFitRecoversTheCoolingLaw() throws Exception {
    String output = example("CoolingFit");
    assertThat(output).contains("CONVERGED");
    assertThat(after("room:", output)).isCloseTo(21, within(0.3));
    assertThat(after("rate:", output)).isCloseTo(0.05, within(0.001));
  }

  @ParameterizedTest
  @ValueSource(strings = {VECTOR_API, "-Dwithout.the.vector.api"})
  void theReadmeExampleRuns(String flag, @TempDir Path folder) throws Exception {
    Matcher code =
        Pattern.compile("(?s)```java\n(.*?)```").matcher(Files.readString(Path.of("README.md")));
    assertThat(code.find()).isTrue();
    String output = run(Files.writeString(folder.resolve("Example.java"), code.group(1)), flag);
    assertThat(output.contains("scalar back end")).isEqualTo(!flag.equals(VECTOR_API));
    assertThat(after("tracked:", output)).isCloseTo(after("true:", output), within(0.2));
  }
}

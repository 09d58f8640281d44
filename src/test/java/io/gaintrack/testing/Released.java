package io.gaintrack.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * A stored fixture, and what the release that wrote it gave for it. That is in a file beside it,
 * ending in ".expected", whose lines are a name and its numbers. Neither is ever written again.
 */
public record Released(Path file) {
  /** Takes the path below src/test/resources/io/gaintrack. */
  public static Released fixture(String name) {
    return new Released(Path.of("src/test/resources/io/gaintrack", name));
  }

  public byte[] bytes() throws IOException {
    return Files.readAllBytes(file);
  }

  public double[] expected(String name) throws IOException {
    List<String> lines = Files.readAllLines(Path.of(file + ".expected"));
    String line = lines.stream().filter(l -> l.startsWith(name + " ")).findFirst().orElseThrow();
    return Arrays.stream(line.split(" ", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
  }

  public void check(String name, double[] actual, double tolerance) throws IOException {
    assertThat(actual)
        .as("%s of %s", name, file)
        .containsExactly(expected(name), within(tolerance));
  }
}

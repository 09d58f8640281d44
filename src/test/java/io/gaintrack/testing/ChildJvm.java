package io.gaintrack.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a main class in a new JVM. */
public final class ChildJvm {
  private ChildJvm() {}

  /** Returns all that it printed, having checked that it succeeded. */
  public static String run(List<String> flags, Class<?> main)
      throws IOException, InterruptedException {
    var arguments = new ArrayList<>(flags);
    arguments.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return run(arguments);
  }

  /** The same, for any arguments of {@code java}. */
  public static String run(List<String> arguments) throws IOException, InterruptedException {
    var command = new ArrayList<>(arguments);
    command.addFirst(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    return output;
  }
}

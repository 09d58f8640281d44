package io.gaintrack.internal.cli;

import static io.gaintrack.internal.cli.Samples.args;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own shows: pipes, signals and a full disk. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TrackProcessTest {
  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();

  private static ProcessBuilder track(String flags, Object... more) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp"));
    command.addAll(List.of(System.getProperty("java.class.path"), Main.class.getName()));
    Arrays.stream(args("track --algorithm nlms --backend scalar " + flags, more))
        .forEach(arg -> command.add(arg.toString()));
    var builder = new ProcessBuilder(command);
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    return builder;
  }

  private Process start(ProcessBuilder builder) throws IOException {
    started.add(builder.start());
    return started.getLast();
  }

  @AfterEach
  void stopProcesses() {
    started.forEach(Process::destroyForcibly);
  }

  private static String errorOutput(Process process) throws IOException {
    return new String(process.getErrorStream().readAllBytes(), UTF_8);
  }

  @Test
  void aPipeIsAnsweredRowByRowAndAnInterruptSaves() throws Exception {
    Path model = folder.resolve("y.model");
    Process process = start(track("- --target y --out - --save", model));
    Writer in = process.outputWriter(UTF_8);
    BufferedReader out = process.inputReader(UTF_8);
    in.append("x,y\r1,3\r").flush();
    assertThat(out.readLine()).isEqualTo("row,target,prediction,error");
    assertThat(out.readLine()).isEqualTo("1,3,0.0,3");
    in.append("2,5\n7,").flush();
    assertThat(out.readLine()).isEqualTo("2,5,3,2");
    // Unlike Process.destroy, this leaves the pipes open.
    process.toHandle().destroy();
    assertThat(errorOutput(process)).contains("stopped after 2 rows", "2 learned from");
    assertThat(process.waitFor()).isEqualTo(143);
    assertThat(Cli.run("inspect", model, "--json").json().get("steps").asInt()).isEqualTo(2);
  }

  @Test
  void aClosedPipeEndsQuietly() throws Exception {
    Path data = Samples.write(folder.resolve("data.csv"), Samples.rows(20_000, false));
    Process process = start(track("--target y --out -", data));
    try (BufferedReader out = process.inputReader(UTF_8)) {
      assertThat(out.readLine()).startsWith("row,");
    }
    assertThat(errorOutput(process)).isEmpty();
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void standardOutputMayNotBeTheInput() throws Exception {
    Path data = Samples.write(folder.resolve("data.csv"), Samples.rows(5, false));
    var appended = ProcessBuilder.Redirect.appendTo(data.toFile());
    Process process = start(track("--target y --out /dev/stdout", data).redirectOutput(appended));
    assertThat(errorOutput(process)).contains("would overwrite the input");
    assertThat(process.waitFor()).isEqualTo(2);
    assertThat(data).hasContent(Samples.csv(Samples.rows(5, false)));
  }

  @Test
  void aFullDiskIsAnError() throws Exception {
    Path data = Samples.write(folder.resolve("data.csv"), Samples.rows(5, false));
    for (String flag : List.of("--out", "--save", "--report")) {
      Cli run = Cli.run("track", data, "--target", "y", flag, "/dev/full");
      assertThat(run.exit()).isEqualTo(1);
      assertThat(run.err()).contains("/dev/full");
    }
    for (String flag : List.of("--out -", "--json")) {
      Process process =
          start(track("--target y " + flag, data).redirectOutput(new File("/dev/full")));
      assertThat(errorOutput(process)).contains("is the disk full?");
      assertThat(process.waitFor()).isEqualTo(1);
    }
  }

  @Test
  void theCheckpointLoadsAfterAKillAtAnyMoment() throws Exception {
    Path data = Samples.write(folder.resolve("data.csv"), Samples.rows(50_000, false));
    var random = new Random(9);
    for (int kill = 0; kill < Integer.getInteger("kills", 3); kill++) {
      Path model = folder.resolve(kill + ".model");
      Process process =
          start(track("--target y --lags 50 --checkpoint-every 1 --save", model, data));
      while (!Files.exists(model) && process.isAlive()) {
        Thread.sleep(2);
      }
      Thread.sleep(random.nextInt(50));
      assertThat(process.destroyForcibly().waitFor()).isEqualTo(137);
      assertThat(Cli.run("inspect", model, "--json").json().get("steps").asInt()).isPositive();
    }
  }
}

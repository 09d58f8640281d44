package io.gaintrack.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrackJobTest {
  @TempDir Path directory;

  private void write(String name, String text) throws Exception {
    Files.writeString(Files.createDirectories(directory.resolve("in")).resolve(name), text);
  }

  /** LMS with these flags moves the weight half way to the target. */
  private Printed run(String... more) {
    List<String> args = new ArrayList<>(List.of(directory + "/in", "--out", directory + "/out"));
    args.addAll(List.of("--key k --time t --target y --features x.1 --no-intercept".split(" ")));
    args.addAll(List.of("--algorithm lms --mu 1 --out-format json".split(" ")));
    args.addAll(List.of(more));
    return Printed.by(new TrackJob(), args);
  }

  private List<String> results() {
    return Sessions.local()
        .read()
        .json(directory + "/out")
        .select("key", "time", "prediction", "status")
        .collectAsList()
        .stream()
        .map(row -> row.mkString(" "))
        .toList();
  }

  @Test
  void readsCsvWithoutMisreadingAndNeverOverwrites() throws Exception {
    write(
        "a.csv",
        """
        k;t;x.1;y;note
        007;10;1;8;a
        007;9;1;8;a
        7;1;1;2;a
        7;2;n/a;2;a
        7;3;1;5;2;a
        "5""; disk";1;1;2;a
        """);
    Printed first = run("--format", "csv", "--option", "sep=;");

    assertThat(first.exitCode()).as(first.err()).isZero();
    assertThat(first.out()).containsPattern("learned +4").containsPattern("skipped +2 .*'x.1'");
    Printed second = run("--format", "csv", "--option", "sep=;");
    assertThat(second.exitCode()).isEqualTo(2);
    assertThat(second.err()).contains("already exists");
    assertThat(results())
        .containsExactlyInAnyOrder(
            "007 9 0.0 learned",
            "007 10 4.0 learned",
            "7 1 0.0 learned",
            "7 2 null skipped",
            "7 3 null skipped",
            "5\"; disk 1 0.0 learned");
  }

  @Test
  void withACheckpointALaterRunGoesOnWithTheNewFiles() throws Exception {
    String[] flags = {"--format", "csv", "--checkpoint", directory + "/state"};
    write("a.csv", "k,t,x.1,y\n=1+1,2026-01-01,1,8\n");
    assertThat(run(flags).exitCode()).isZero();
    write("b.csv", "k,t,x.1,y\n=1+1,2026-01-02,1,8\n=1+1,2025-12-31,1,8\n");
    assertThat(run(flags).out()).containsPattern("late +1").containsPattern("learned +2");

    Printed otherState = run("--format", "csv", "--checkpoint", directory + "/other");
    assertThat(otherState.exitCode()).isEqualTo(2);
    assertThat(otherState.err()).contains("out is in use");
    write("c.csv", "k,t,x.1,y\n=1+1,2026-01-03,1,8\n");
    Printed otherNoise =
        run("--format", "csv", "--checkpoint", directory + "/state", "--noise", "2");
    assertThat(otherNoise.exitCode()).isEqualTo(1);
    assertThat(otherNoise.err()).containsPattern("(?m)^gaintrack: the checkpoint holds lms");

    assertThat(results())
        .containsExactlyInAnyOrder(
            "=1+1 2026-01-01 0.0 learned",
            "=1+1 2026-01-02 4.0 learned",
            "=1+1 2025-12-31 null late");
  }

  @Test
  void anInputWithNothingToLearnIsAnError() throws Exception {
    write("a.json", "{\"k\": 1, \"t\": \"31/12/2025\", \"x.1\": 1, \"y\": 2}\n");
    Printed printed = run("--format", "json");

    assertThat(printed.exitCode()).isEqualTo(2);
    assertThat(printed.out()).contains("ISO 8601");
    assertThat(printed.err()).contains("no row of");
  }
}

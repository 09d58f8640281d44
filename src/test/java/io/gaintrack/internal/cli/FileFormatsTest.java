package io.gaintrack.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flags and endings that choose how tables are read and written. */
class FileFormatsTest {
  private static final List<String> ROWS =
      IntStream.rangeClosed(1, 28)
          .mapToObj(day -> "02/%02d/2023,%d,%s\n".formatted(day, day * 7 % 5, day * 0.37))
          .toList();

  @TempDir Path folder;

  private static Cli track(List<String> rows, String flags, Object... more) {
    return Cli.runWithInput(
        "date,x,y\n" + String.join("", rows),
        Samples.args("track - --target y --algorithm k1 --lags 1 " + flags, more));
  }

  @Test
  void reverseUndoesNewestFirst() {
    assertThat(track(ROWS.reversed(), "--json").err())
        .contains("\"date\" goes back in time", "--reverse");
    Cli reversed = track(ROWS.reversed(), "--time date --out - --reverse");
    assertThat(reversed.err()).doesNotContain("goes back");
    assertThat(reversed.out())
        .hasSizeGreaterThan(500)
        .isEqualTo(track(ROWS, "--time date --out -").out());
  }

  @ParameterizedTest
  @CsvSource({
    "o.jsonl, {",
    "o.NDJSON, {",
    "o.json, [",
    "o.jsonl.zst, (",
    "o.csv.bz2, B",
    "o.txt, r"
  })
  void theEndingChoosesWhatIsWritten(String name, char first) throws IOException {
    Path file = folder.resolve(name);
    assertThat(track(ROWS, "--out", file).exit()).isZero();
    assertThat((char) Files.readAllBytes(file)[0]).isEqualTo(first);
    String again =
        Cli.run(
                "track",
                file,
                "--target",
                "prediction",
                "--features",
                "row",
                "--algorithm",
                "k1",
                "--out",
                "-")
            .out();
    assertThat(Samples.column(again, "target"))
        .hasSize(27)
        .isEqualTo(Samples.column(track(ROWS, "--out -").out(), "prediction"));
  }

  @Test
  void aFormatThatIsOnlyReadIsNotFaked() {
    Path file = folder.resolve("o.parquet");
    Cli run = track(ROWS, "--out", file);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("not written", ".jsonl");
    assertThat(file).doesNotExist();
  }
}

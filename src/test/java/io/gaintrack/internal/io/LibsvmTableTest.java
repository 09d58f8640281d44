package io.gaintrack.internal.io;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gaintrack.internal.io.TableFormat.IndexRange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LibsvmTableTest {
  @TempDir Path folder;

  private Read read(String text) throws IOException {
    return Read.of(Files.writeString(folder.resolve("rows"), text), Read.DETECT);
  }

  @Test
  void absentEntriesAreZero() throws IOException {
    Read read = read("# made by hand\n7\n+1 qid:4 3:0.5 1:-2 # remark\r\n\n2:1e1\n-1 2:NaN");
    assertThat(read.names()).containsExactly("label", "f1", "f2", "f3");
    assertThat((Object) read.rows())
        .isEqualTo(
            new double[][] {{7, 0, 0, 0}, {1, -2, 0, 0.5}, {NaN, 0, 10, 0}, {-1, 0, NaN, 0}});
  }

  @Test
  void indicesMayStartAtZero() throws IOException {
    assertThat(read("1 1:2\n2 0:3\n").names()).containsExactly("label", "f0", "f1");
  }

  @Test
  void aTimeOfDayIsNoEntry() throws IOException {
    assertThat(read("1 09:30 2.5\n2 10:30 3.5\n").names()).containsExactly("column1", "column3");
  }

  @ParameterizedTest
  @CsvSource({
    "1 2000000000:1, 59.6 GiB",
    "1 99999999999999999999:1, hash them",
    "1 2:1 2:3, index 2 is given twice",
    "1 2:x, holds no finite number",
    "1 2:1 3, is not index:value"
  })
  void aBadLineIsNamed(String line, String message) {
    assertThatThrownBy(() -> read("0 1:1\n" + line + "\n"))
        .hasMessageContaining("line 2")
        .hasMessageContaining(message);
  }

  @Test
  void aPipeNeedsItsIndices() {
    assertThatThrownBy(() -> Read.of("1 1:2\n")).hasMessageContaining("--indices");
    Read read = Read.of("1 1:2 9:1\n", Read.DETECT.with(List.of(), new IndexRange(1, 2)));
    assertThat(read.rows()[0]).containsExactly(1, 2, 0);
    assertThat(read.allNotes()).contains("index 9 is outside 1-2");
  }
}

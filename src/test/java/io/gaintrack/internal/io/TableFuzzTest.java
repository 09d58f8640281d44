package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.formats.Tables;
import io.gaintrack.testing.Mutations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Any bytes give a table of finite or missing numbers, or an error that names the file. */
public class TableFuzzTest {
  private static final int COLUMNS_READ = 64;
  private static Path file;

  /** Jazzer's entry point. The last byte chooses the flags, and the others are the file. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (file == null) {
      file = Files.createTempFile("gaintrack", ".fuzz");
      file.toFile().deleteOnExit();
    }
    int flags = input.length == 0 ? 0 : Byte.toUnsignedInt(input[input.length - 1]);
    Files.write(file, Arrays.copyOf(input, Math.max(0, input.length - 1)));
    List<String> expected = List.of(flags % 3 == 0 ? "y" : "2024");
    try (Table table = Tables.open(file, format(flags), expected, note -> {})) {
      int width = Math.min(table.names().size(), COLUMNS_READ);
      assertThat(table.names().subList(0, width)).doesNotContain("").doesNotHaveDuplicates();
      table.backwardTime();
      table.dateOrder(0);
      while (table.next()) {
        for (int column = 0; column < width; column++) {
          if (table.kind(column) != Table.Kind.TEXT) {
            assertThat(Double.isInfinite(table.number(column))).isFalse();
          }
          assertThat(table.text(column)).isNotNull();
        }
      }
      table.named(expected.getFirst());
    } catch (InputException refusal) {
      assertThat(refusal.getMessage()).startsWith(file.toString()).doesNotContainPattern("\\p{Cc}");
    }
  }

  private static TableFormat format(int flags) {
    int choice = flags / 8;
    return new TableFormat(
        flags % 8 == 1 ? oneOf(Delimiter.values(), choice) : null,
        flags % 8 == 2 ? oneOf(DecimalMark.values(), choice) : null,
        null,
        flags % 8 == 3 ? choice % 4 : null,
        flags % 8 == 4 ? List.of("-200", "-") : List.of(),
        flags % 8 == 5 ? new TableFormat.IndexRange(0, choice) : null,
        flags % 8 == 7 ? String.valueOf(choice % 3) : null,
        flags % 8 == 6);
  }

  private static <T> T oneOf(T[] options, int choice) {
    return options[choice % options.length];
  }

  @Test
  @Timeout(120)
  void mutatedTablesGiveOnlyClearErrors() throws IOException {
    List<byte[]> files = new ArrayList<>();
    for (int seed = 0; files.size() < 30; seed++) {
      byte[] form = new SavedForms(seed).bytes();
      if (form.length < 1000) {
        files.add(form);
      }
    }
    for (String text :
        List.of(
            "1 1:0.5 3:-2e3 # remark\n-1 qid:2 2:1\n0 1:NaN\n",
            "name,2022,2023,2024\nBern,1.5,2,TRUE\nChur,(3),4%,false\nTotal,1,2,3\n",
            "sep=;\nx;y\nkg;m\n1.234,5;-200\n\"2\";$3\n\nSource: us\n",
            "day,y\n2024-01-03,\n2024-01-02,NA\n",
            "% x y\n% s V\n1 1.2M\n2 ..\n3 4 Provisional\n\nYearly\nu v\n1 2\n",
            "day,y\n[d],[m/s]\n3 Jan 2024 1:00 PM +01:00,Bad\n02/01/24,1\n2024Q1,2\n\nBase year,2015\n",
            "{\"y\":1,\"w\":{\"v\":[2,null]}}\n{\"y\":\"3\"}\n",
            "```json\n// c\n[[\"x\",\"y\"],[1,\"2T\"]]\n```\n",
            "; x y\n1 nil\n2 3\n# u v\n4 5\n\n# y x\n6 7\n",
            "name,y\nsize,4\nunit,V\n,1\n,2\n,3\n\nMax,3\n",
            "{\"data\":[{\"y\":1e3},{\"y\":true}]}")) {
      files.add(text.getBytes(UTF_8));
    }
    files.add(NumpyTableTest.array("<f4", false, "2, 2", "000020c0".repeat(4)));
    files.add(NumpyTableTest.array(">i2", true, "3,", "ff00".repeat(3)));
    for (String name :
        List.of(
            "pandas.csv.bz2",
            "pandas.csv.xz",
            "pandas.csv.zip",
            "pandas.csv.zst",
            "pandas.xlsx",
            "duckdb-snappy.parquet",
            "arrow-dictionary.parquet",
            "arrow-delta.parquet",
            "r.txt.gz",
            "types.parquet")) {
      files.add(OtherProgramsTest.fixture(name));
    }
    List<byte[]> samples = new ArrayList<>();
    for (byte[] bytes : files) {
      for (int flags : new int[] {0, samples.size() * 7 / 2}) {
        samples.add(Arrays.copyOf(bytes, bytes.length + 1));
        samples.getLast()[bytes.length] = (byte) flags;
      }
    }
    Mutations.feed(samples, 2000, TableFuzzTest::fuzzerTestOneInput);
  }
}

package io.gaintrack.internal.io;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gaintrack.internal.io.formats.Tables;
import io.gaintrack.internal.io.stream.Compression;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One generated table, as pandas 1.5, R 4.2, LibreOffice 7.4 and DuckDB 1.5 saved it. Row t has the
 * day 2024-02-25 + t, count = t² − 20, x = (37t mod 11)/8 − 1/2 but for a gap in row 4, and y =
 * t/10 + 100/(t + 3) to six decimals.
 */
class OtherProgramsTest {
  private static final int ROWS = 12;

  static byte[] fixture(String name) throws IOException {
    try (InputStream in = OtherProgramsTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  private static Table open(byte[] bytes, TableFormat format, List<String> notes)
      throws IOException {
    return Tables.open("t", new ByteArrayInputStream(bytes), format, List.of("y"), notes::add);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pandas.csv",
        "pandas.csv.bz2",
        "pandas.csv.xz",
        "pandas.csv.zip",
        "pandas.csv.zst",
        "pandas.json",
        "pandas.jsonl",
        "pandas.xlsx",
        "r.csv.xz",
        "r.txt.gz",
        "libreoffice.xlsx",
        "duckdb-snappy.parquet",
        "duckdb-gzip.parquet",
        "duckdb-zstd.parquet",
        "duckdb-lz4.parquet"
      })
  void eachGivesTheSameBits(String name, @TempDir Path folder) throws IOException {
    byte[] bytes = fixture(name);
    Path file = Files.write(folder.resolve("no ending"), bytes);
    var reversed = new TableFormat(null, null, null, null, List.of(), null, null, true);
    check(Tables.open(file, Read.DETECT, List.of("y"), _ -> {}), false);
    check(Tables.open(file, reversed, List.of("y"), _ -> {}), true);
    check(open(PackedTest.pack(Compression.GZIP, bytes), Read.DETECT, new ArrayList<>()), false);
  }

  private static void check(Table opened, boolean reversed) throws IOException {
    try (Table table = opened) {
      int[] columns = table.features(null, List.of());
      assertThat(Arrays.stream(columns).mapToObj(table.names()::get))
          .containsExactly("count", "x", "y");
      assertThat(table.backwardTime().isPresent()).isEqualTo(reversed);
      double[] row = new double[3];
      for (int i = 0; i < ROWS; i++) {
        int t = reversed ? ROWS - 1 - i : i;
        assertThat(table.next()).isTrue();
        table.numbers(columns, row);
        double y =
            Double.parseDouble(String.format(Locale.ROOT, "%.6f", 0.1 * t + 100.0 / (t + 3)));
        assertThat(Arrays.toString(row))
            .isEqualTo(
                Arrays.toString(
                    new double[] {t * t - 20, t == 4 ? NaN : t * 37 % 11 / 8.0 - 0.5, y}));
        assertThat(table.text(table.named("day")))
            .startsWith(LocalDate.of(2024, 2, 25).plusDays(t).toString());
        assertThat(table.text(table.named("site"))).isEqualTo(t % 2 == 0 ? "Zürich" : "a \"b\", c");
      }
      assertThat(table.next()).isFalse();
    }
  }

  @Test
  void aSheetIsChosenByNameOrPositionOrByItsColumns() throws IOException {
    byte[] book = fixture("libreoffice.xlsx");
    assertThat(Read.of(book, Read.DETECT, "y").allNotes())
        .contains("the sheet \"Readings\" of \"About\", \"Readings\", \"Other\"", "\"Total\"");
    for (String sheet : List.of("other", "3")) {
      try (Table table = open(book, Read.sheet(sheet), new ArrayList<>())) {
        table.next();
        assertThat(table.text(0)).isEqualTo("2024-01-01T10:30:00");
        table.next();
        assertThat(table.text(0)).isEqualTo("11:00:00");
        assertThat(table.place()).isEqualTo("t, sheet \"Other\", line 3");
      }
    }
    assertThatThrownBy(() -> Read.of(book, Read.sheet("Data")))
        .hasMessageContaining("no sheet \"Data\". The sheets are \"About\"");
    assertThatThrownBy(() -> Read.of("x,y\n1,2\n", Read.sheet("Data")))
        .hasMessageContaining("--sheet is for");
  }

  @Test
  void numbersStoredAsTextMayHaveADecimalCommaBesideTrueNumbers() throws IOException {
    String text = "<c t='inlineStr'><is><t>%s</t></is></c>";
    String row = "<row><c><v>1.234</v></c>" + text.formatted("2,5") + "</row>";
    String sheet =
        "<worksheet><sheetData><row>"
            + text.formatted("x")
            + text.formatted("y")
            + "</row>"
            + row
            + row
            + "</sheetData></worksheet>";
    List<String> parts = new ArrayList<>();
    try (var zip = new ZipInputStream(new ByteArrayInputStream(fixture("pandas.xlsx")))) {
      for (var part = zip.getNextEntry(); part != null; part = zip.getNextEntry()) {
        parts.add(part.getName());
        parts.add(
            part.getName().endsWith("sheet1.xml") ? sheet : new String(zip.readAllBytes(), UTF_8));
      }
    }
    assertThat(Read.of(PackedTest.zip(parts.toArray(String[]::new)), Read.DETECT).rows()[0])
        .containsExactly(1.234, 2.5);
  }

  /** As arrow-rs wrote them: 300 rows in three groups, whose columns turn their pages apart. */
  @ParameterizedTest
  @ValueSource(strings = {"arrow-dictionary.parquet", "arrow-delta.parquet"})
  void parquetIsReadAcrossPagesAndRowGroups(String name) throws IOException {
    try (Table table = open(fixture(name), Read.DETECT, new ArrayList<>())) {
      for (int t = 0; t < 300; t++) {
        assertThat(table.next()).isTrue();
        assertThat(table.number(0)).isEqualTo(t * t - 20);
        assertThat(Double.valueOf(table.number(1)))
            .isEqualTo(Double.valueOf(t % 7 == 3 ? NaN : t / 8.0));
        assertThat(table.text(2)).isEqualTo(t % 5 == 0 ? "" : "k" + t % 11);
        assertThat(table.text(3)).isEqualTo("long".repeat(300) + t % 2);
      }
      assertThat(table.next()).isFalse();
    }
  }

  @Test
  void parquetTypesMeanWhatTheySay() throws IOException {
    List<String> notes = new ArrayList<>();
    try (Table table = open(fixture("types.parquet"), Read.DETECT, notes)) {
      int[] columns = table.numericColumnsExcept();
      double[] row = new double[columns.length];
      table.next();
      table.numbers(columns, row);
      assertThat(Arrays.stream(columns).mapToObj(table.names()::get))
          .containsExactly("u32", "u64", "d9", "d30", "f", "b", "s", "wind.v");
      assertThat(row)
          .containsExactly(
              4e9,
              0x1p64,
              -12.34,
              Double.parseDouble("1234567890123456789012.345"),
              0.1f,
              1,
              1.5,
              2.5);
      assertThat(table.text(table.named("ts"))).isEqualTo("2024-01-31T10:00:00.25");
      assertThat(table.text(table.named("tm"))).isEqualTo("10:30:00");
      table.next();
      table.numbers(columns, row);
      assertThat(Arrays.stream(row).allMatch(Double::isNaN)).isTrue();
    }
    assertThat(notes.getFirst()).contains("lists or maps", "\"list\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb-snappy.parquet", "pandas.xlsx", "pandas.csv.zip", "pandas.json"})
  void aFileThatIsCutShortIsRefused(String name) throws IOException {
    byte[] whole = fixture(name);
    for (int length = 10; length < whole.length - 2; length += whole.length / 7) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> Read.of(cut, Read.DETECT)).hasMessageContaining("cut short");
    }
  }

  @Test
  void aCodecThatIsNotThereIsNamed() {
    assertThatThrownBy(() -> Read.of(fixture("duckdb-brotli.parquet"), Read.DETECT))
        .hasMessageContaining("BROTLI");
  }
}

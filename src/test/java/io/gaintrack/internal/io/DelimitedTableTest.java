package io.gaintrack.internal.io;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.formats.Tables;
import io.gaintrack.testing.SharedData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class DelimitedTableTest {
  @Test
  void everySavedFormGivesTheCleanValues() throws IOException {
    for (int seed = 0; seed < Integer.getInteger("forms", 600); seed++) {
      var form = new SavedForms(seed);
      String[] expected = seed % 2 == 0 ? new String[] {form.names.getLast()} : new String[0];
      Read read;
      try {
        read = Read.of(form.bytes(), Read.DETECT, expected);
      } catch (InputException e) {
        throw new AssertionError("seed " + seed + "\n" + form, e);
      }
      assertThat(Arrays.deepEquals(read.rows(), form.values))
          .as("seed %d\n%s", seed, form)
          .isTrue();
      if (form.header) {
        assertThat(read.names()).as("seed %d\n%s", seed, form).isEqualTo(form.names);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y\n1,2\n3,4\nTotal,6\n",
        "x,y\nkg,m\n1,2\n3,4\n",
        "Inputs,\nx,y\n1,2\n3,4\n",
        "sep=,\nx,y\n1,2\n3,4\n",
        "Rows,2\nTarget,y\n\nx,y\n1,2\n3,4\n",
        "\"Best\" figures of 12\" pipes\nx,y\n1,2\n3,4\n",
        "\"Unclosed title\nx,y\n1,2\n3,4\n",
        "```csv\nx,y\n1,2\n3,4\n```\n",
        "# x y\n1.0e+00 2.0e+00\n# a remark\n3 4\n",
        "# x,y\n1,2\n3,4\n",
        "\"x\" \"y\"\n\"1\" 1 2\n\"2\" 3 4\n",
        "x,y\n1,2\nx,y\n3,4\n",
        "x,y,remark\n1,2\n3,4\n",
        "x,y\n1,2,\n3,4,\n",
        "x,y\n1,2\n3,4\n\u001a",
        " x | y\n---+---\n 1 | 2\n 3 | 4\n(2 rows)\n",
        "| x | y |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |\n",
        "date,x,y\n2024-01-01,1,2\n2024-01-02,3,4\nSource,,\n",
        "Name,Ann,\nDay,31 Jan 2024,\nday,x,y\n31 Jan 2024,1,2\n1 Feb 2024,3,4\n"
      })
  void textAroundTheTableIsPassedOver(String text) {
    Read read = Read.of(text, "y");
    assertThat(read.names()).containsExactly("x", "y");
    assertThat(read.rows()).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
  }

  @Test
  void trueAndFalseAreOneAndZeroInAColumnOfTheirOwn() {
    Read read = Read.of("true,y\nTRUE,2\nFalse,3\nNA,4\n");
    assertThat(read.names()).containsExactly("true", "y");
    assertThat(read.rows()).isEqualTo(new double[][] {{1, 2}, {0, 3}, {Double.NaN, 4}});
    assertThatThrownBy(() -> Read.of("x,y\n1.5,2\nTRUE,3\n"))
        .hasMessageContaining("line 3, column \"x\"");
  }

  @Test
  void yearsMayNameColumns() {
    assertThat(Read.of("town,2022,2023,2024\nBern,1.5,2,3\n").names())
        .containsExactly("2022", "2023", "2024");
    assertThat(Read.of("1990,2024\n15,20\n", "2024").names()).containsExactly("1990", "2024");
    assertThat(Read.of("1990,2\n15,20\n", "2").rows()).hasNumberOfRows(2);
  }

  @Test
  void aListOfMissingValuesIsSplitUnlessItIsOneNumber() {
    String table = "x;y\n-200;0\n-999;1\n";
    assertThat(Read.of(table, Read.missing("-200,-999")).rows())
        .isEqualTo(new double[][] {{Double.NaN, 0}, {Double.NaN, 1}});
    Read one = Read.of(table, Read.missing("-200,0"));
    assertThat(one.rows()).isEqualTo(new double[][] {{Double.NaN, 0}, {-999, 1}});
    assertThat(one.allNotes()).contains("is one number");
  }

  @Test
  void emptyQuotesInALoneColumnAreAMissingValue() {
    assertThat(Read.of("y\n1\n\"\"\n\n2\n").rows())
        .isEqualTo(new double[][] {{1}, {Double.NaN}, {2}});
  }

  @Test
  void aBlankLineCannotBeTheHeader() {
    var secondLine = new TableFormat(null, null, null, 2, List.of(), null);
    assertThatThrownBy(() -> Read.of("x,y\n\n1,2\n3,4\n", secondLine))
        .hasMessageContaining("line 2: --header-line names a blank line");
  }

  @Test
  void otherKindsOfFileAreNamed() {
    String tar = "t.csv" + "\0".repeat(252) + "ustar" + "\0".repeat(250) + "x,y\n1,2\n";
    assertThatThrownBy(() -> Read.of(tar)).hasMessageContaining("tar archive");
    assertThatThrownBy(() -> Read.of("<?xml version=\"1.0\"?>")).hasMessageContaining("XML");
  }

  @Test
  void whatIsPassedOverIsNoted() {
    Read read = Read.of("Report\nday,x,unused\nMon,1,\nTue,2,\n\nSource: us\n");
    assertThat(read.allNotes())
        .contains("starts on line 3", "\"day\"", "\"unused\"", "from line 6: \"Source: us\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,234.5     | 1234.5
          1.234,5     | 1234.5
          1 234,5     | 1234.5
          1\u202f234,5 | 1234.5
          1’234.5     | 1234.5
          1,234,567   | 1234567
          (12.5)      | -12.5
          12.5-       | -12.5
          −12.5       | -12.5
          -$12.50     | -12.5
          12,5 €      | 12.5
          12.5%       | 12.5
          １２．５      | 12.5
          1.5D+02     | 150
          1,5E-2      | 0.015
          +.5         | 0.5
          """)
  void numbersAsPeopleWriteThem(String cell, double value) {
    assertThat(Read.of("x\ty\n" + cell + "\t1\n").rows()[0]).containsExactly(value, 1);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("x,y\n1,2\n3,four\n5,6\n", "line 3, column \"y\": \"four\" is not a number"),
        Arguments.of("x,y\n1,oops\n3,4\n5,6\n", "line 2, column \"y\""),
        Arguments.of("x,y\n1,2\n3,4\n5,oops\n", "line 4, column \"y\""),
        Arguments.of("x,y\n1,2\nno,data\n5,6\n", "line 3, column \"x\""),
        Arguments.of("d,y\n1 May,2\n2 May,3\n3 May,oops\n", "line 4, column \"y\""),
        Arguments.of("d,y\nBern,2\nRome,3\nOslo,oops\n", "line 4, column \"y\""),
        Arguments.of("x,y\n1,ND\n2,ND\n3,ND\n4,5\n5,6\n", "--missing"),
        Arguments.of("t,y\n\"a\nb\",1\nc,2\nd,?!\ne,3\n", "line 5, column \"y\""),
        Arguments.of("y\n1\n#DIV/0!\n2\n", "line 3"),
        Arguments.of("x,y\n1,2\n3,inf\n5,6\n", "\"inf\" is not a number"),
        Arguments.of("x,y\n1,2\n3,1e999\n", "too large"),
        Arguments.of("x,y\n1,2\n3,4d\n5,6\n", "\"4d\""),
        Arguments.of("x,y\n1,2\n3,10²\n5,6\n", "\"10²\""),
        Arguments.of("x,y\n1,0.2\n3,40%\n", "unit"),
        Arguments.of("x,y\n1,2\n3,\"4\n5,6\n", "line 3, column \"y\""),
        Arguments.of("x,y,z\n1,2,3\n4,5,6\n7,8\n", "line 4: this row has 2 cells"),
        Arguments.of("x,y\n1,2\n3,4,5\n6,7\n", "line 3: this row has 3 cells"),
        Arguments.of("x;y\n1,5;2,5\n3.5;4,5\n", "--decimal point"),
        Arguments.of("x\ty\n1,234\t2\n", "--decimal comma"),
        Arguments.of("title\n1,5\n2,5\n", "--delimiter"),
        Arguments.of("", "empty"),
        Arguments.of("x,y\n", "no rows of numbers"),
        Arguments.of("PK\u0003\u0004abcd", "zip"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultIsNamed(String text, String message) {
    assertThatThrownBy(() -> Read.of(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void flagsSettleWhatIsAmbiguous() {
    String text = "x\ty\n1,234\t2\n";
    assertThat(Read.of(text, decimal(DecimalMark.COMMA)).rows()[0][0]).isEqualTo(1.234);
    assertThat(Read.of(text, decimal(DecimalMark.POINT)).rows()[0][0]).isEqualTo(1234);
    var oneColumn = new TableFormat(Delimiter.SEMICOLON, null, null, null, List.of(), null);
    assertThat(Read.of("title\n1,5\n", oneColumn).rows()[0]).containsExactly(1.5);
    assertThat(Read.of("400,402\n1,2\n", header(1)).names()).containsExactly("400", "402");
    assertThat(Read.of("400,402\n1,2\n", header(0)).rows()).hasDimensions(2, 2);
    assertThat(Read.of("1,2\n\"\nx,y\n3,4\n", header(3)).rows()).hasDimensions(1, 2);
  }

  private static TableFormat decimal(DecimalMark mark) {
    return new TableFormat(null, mark, null, null, List.of(), null);
  }

  private static TableFormat header(int line) {
    return new TableFormat(null, null, null, line, List.of(), null);
  }

  @Test
  void aCustomaryReadingOfAnAmbiguousNumberIsNoted() {
    Read european = Read.of("x;y\n1,234;2\n");
    assertThat(european.rows()[0][0]).isEqualTo(1.234);
    assertThat(european.allNotes()).contains("--decimal point");
    Read american = Read.of("x,y\n\"1,234\",2\n");
    assertThat(american.rows()[0][0]).isEqualTo(1234);
    assertThat(american.allNotes()).contains("--decimal comma");
  }

  @Test
  void theDecimalMarkMayShowLongAfterTheSample() {
    Read read = Read.of("x;y\n" + "1;2\n".repeat(50_000) + "2,5;1.000\n");
    assertThat(read.rows()[50_000]).containsExactly(2.5, 1000);
  }

  @Test
  void missingNumbersMatchByValue() {
    Read read = Read.of("x;y\n-200;1,5\n-200,0;ND\n-2e2;2\n-20;3\n", Read.missing("-200", "nd"));
    assertThat((Object) read.rows())
        .isEqualTo(new double[][] {{NaN, 1.5}, {NaN, NaN}, {NaN, 2}, {-20, 3}});
  }

  @Test
  void emptyAndRepeatedNamesAreMadeDistinct() {
    assertThat(Read.of(",x,x,x_2,column1\n1,2,3,4,5\n").names())
        .containsExactly("column1_2", "x", "x_3", "x_2", "column1");
  }

  @Test
  void numbersMayNameColumns() {
    assertThat(Read.of("y,400,402\n1.5,2,3\n2.5,3,4\n", "y").names())
        .containsExactly("y", "400", "402");
    Read pandas = Read.of("0,1,2\n0.5,1.5,2.5\n0.1,0.2,0.3\n");
    assertThat(pandas.rows()).hasDimensions(2, 3);
    assertThat(pandas.allNotes()).contains("--no-header");
  }

  @ParameterizedTest
  @CsvSource({"windows-1251,цена", "Shift_JIS,価格表", "GBK,价格"})
  void aStatedCodePageIsUsed(Charset charset, String name) {
    byte[] bytes = (name + ",y\n1,2\n").getBytes(charset);
    var format = new TableFormat(null, null, charset, null, List.of(), null);
    assertThat(Read.of(bytes, format).names()).containsExactly(name, "y");
    assertThat(Read.of(bytes, Read.DETECT).allNotes()).contains("--encoding");
  }

  @Test
  void gzipThatIsCutShortIsRefused() throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write(("x,y\n" + "1,2\n".repeat(1000)).getBytes(UTF_8));
    }
    for (int length = 2; length < packed.size(); length++) {
      byte[] cut = Arrays.copyOf(packed.toByteArray(), length);
      assertThatThrownBy(() -> Read.of(cut, Read.DETECT)).hasMessageContaining("cut short");
    }
  }

  @Test
  void anEndlessLineIsRefused() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return '1';
          }

          @Override
          public int read(byte[] buffer, int offset, int length) {
            Arrays.fill(buffer, offset, offset + length, (byte) '1');
            return length;
          }
        };
    assertThatThrownBy(() -> Tables.open("t", endless, Read.DETECT, List.of(), _ -> {}))
        .hasMessageContaining("limit of 64 MiB");
  }

  @Test
  void tooManyColumnsAreRefused() {
    assertThatThrownBy(() -> Read.of("1,".repeat(Limits.TEXT_COLUMNS) + "1\n"))
        .hasMessageContaining("limit of 2097152 columns");
  }

  @Test
  void csvSpectrumCellsAreReadRight() throws IOException {
    try (Stream<Path> listing = Files.list(SharedData.path("csv-spectrum/csvs"))) {
      List<Path> files = listing.toList();
      assertThat(files).hasSize(11);
      for (Path file : files) {
        String name = file.getFileName().toString().replace(".csv", ".json");
        JsonNode rows = JsonMapper.shared().readTree(SharedData.path("csv-spectrum/json/" + name));
        try (Table table = Tables.open(file, Read.DETECT, List.of(), _ -> {})) {
          for (JsonNode row : rows) {
            assertThat(table.next()).as(name).isTrue();
            assertThat(table.names()).containsExactlyElementsOf(row.propertyNames());
            for (String column : table.names()) {
              assertThat(table.text(table.named(column))).isEqualTo(row.get(column).asString());
            }
          }
          assertThat(table.next()).as(name).isFalse();
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "streams/AirQualityUCI.csv, 9357, 13, 2.6",
    "streams/gas-furnace.csv, 296, 2, -0.109",
    "streams/hour.csv, 17379, 16, 1",
    "nist-linear/Longley.dat, 16, 7, 60323",
    "nist-nonlinear/BoxBOD.dat, 6, 2, 109",
    "nist-nonlinear/Misra1a.dat, 14, 2, 10.07"
  })
  void publicFilesOpenAsTheyAre(String file, int rows, int columns, double first)
      throws IOException {
    double[][] read = Read.of(SharedData.path(file), Read.DETECT).rows();
    assertThat(read).hasDimensions(rows, columns);
    assertThat(read[0][0]).isEqualTo(first);
  }
}

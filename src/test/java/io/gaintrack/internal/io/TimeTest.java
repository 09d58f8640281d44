package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.internal.io.cell.DateOrder;
import io.gaintrack.internal.io.cell.TimeCell;
import io.gaintrack.internal.io.formats.Tables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTest {
  private static final TableFormat REVERSED =
      new TableFormat(null, null, null, null, List.of(), null, null, true);

  /** The JDK's formatter is the independent writer. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          uuuu-MM-dd'T'HH:mm:ssXXX       | en | DAY_FIRST
          uuuu-MM-dd HH:mm:ss.SSS Z      | en | DAY_FIRST
          uuuu/M/d H:mm:ss               | en | MONTH_FIRST
          uuuuMMdd'T'HHmmss              | en | DAY_FIRST
          dd/MM/uuuu HH.mm.ss            | en | DAY_FIRST
          dd.MM.uu HH:mm:ss              | en | MONTH_FIRST
          M/d/uuuu h:mm:ss a             | en | MONTH_FIRST
          dd-MMM-uu HH:mm:ss             | en | MONTH_FIRST
          EEEE, MMMM d, uuuu h:mm:ss a   | en | DAY_FIRST
          EEE MMM dd HH:mm:ss 'UTC' uuuu | en | DAY_FIRST
          EEE, d MMM uuuu HH:mm:ss Z     | en | DAY_FIRST
          d. MMMM uuuu HH:mm:ss          | de | DAY_FIRST
          EEE d MMM uuuu HH:mm:ss        | fr | DAY_FIRST
          d 'de' MMMM 'de' uuuu HH:mm:ss | es | DAY_FIRST
          d MMMM uuuu HH:mm:ss           | it | DAY_FIRST
          uuuu年M月d日 HH:mm:ss            | ja | DAY_FIRST
          """)
  void aTimeReadsBackAsItWasWritten(String pattern, String language, DateOrder order) {
    var format = DateTimeFormatter.ofPattern(pattern, Locale.of(language));
    boolean zoned = pattern.endsWith("Z") || pattern.endsWith("X");
    var random = new Random(1);
    for (int i = 0; i < 200; i++) {
      long seconds = random.nextLong(3_000_000_000L);
      var zone = ZoneOffset.ofTotalSeconds(zoned ? 1800 * random.nextInt(-20, 21) : 0);
      String cell = format.format(Instant.ofEpochSecond(seconds).atZone(zone));
      assertThat(TimeCell.parse(cell)).as(cell).isNotNull();
      assertThat(TimeCell.parse(cell).seconds(order))
          .as(cell)
          .isEqualByComparingTo(BigDecimal.valueOf(seconds));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "Bern", "32/13/2024", "2024-02-30", "A12", "1.2.3.4", "99999999999-1-1"})
  void otherTextIsNoTime(String cell) {
    assertThat(TimeCell.parse(cell)).isNull();
  }

  private static Table open(String text, TableFormat format) throws IOException {
    return Tables.open(
        "t", new ByteArrayInputStream(text.getBytes(UTF_8)), format, List.of(), _ -> {});
  }

  private static Optional<String> note(String name, List<String> cells, TableFormat format)
      throws IOException {
    try (Table table = open(name + ";y\n" + String.join(";1.5\n", cells) + ";1.5\n", format)) {
      return table.backwardTime();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-02-01|2024-01-31|2024-01-30",
        "02/01/2024|01/31/2024|01/30/2024",
        "01/02/2024|31/01/2024|30/01/2024",
        "03/01/2024|02/01/2024|01/01/2024",
        "1.2.24|31.1.24|30.1.24",
        "Feb 01, 2024|Jan 31, 2024|Jan 30, 2024",
        "1st Feb 2024|31st Jan 2024|30th Jan 2024",
        "Jan-24|Dec-23|Nov-23",
        "2024M01|2023M12|2023M11",
        "Q1 2024|Q4 2023|Q3 2023",
        "2024-W01|2023-W52|2023-W51",
        "1:00 PM|12:00 PM|11:00 AM",
        "20240201|20240131|20240130",
        "20240201000000|20240131233000|20240131230000",
        "2024|2023|2022",
        "1706745600|1706659200|1706572800",
        "1706745600000000002|1706745600000000001|1706745600000000000"
      })
  void newestFirstIsNotedInAnySpelling(String column) throws IOException {
    List<String> cells = List.of(column.split("\\|"));
    assertThat(note("when", cells, Read.DETECT).orElseThrow())
        .contains("\"when\"", "give --reverse");
    assertThat(note("when", cells, REVERSED)).isEmpty();
    assertThat(note("when", cells.reversed(), Read.DETECT)).isEmpty();
    assertThat(note("when", cells.reversed(), REVERSED).orElseThrow()).contains("leave out");
  }

  @Test
  void aFallingQuantityIsNoTime() throws IOException {
    List<String> cells = List.of("30", "20", "10");
    assertThat(note("T", cells, Read.DETECT)).isEmpty();
    assertThat(note("elapsedTime", cells, Read.DETECT)).isPresent();
  }

  @Test
  void theFirstRowsTellDayFromMonth() throws IOException {
    try (Table table =
        open(
            "a,b,c,y\n01/02/2024,01/02/2024,01/02/2024,1\n13/02/2024,01/13/2024,01/03/2024,2\n",
            Read.DETECT)) {
      assertThat(table.dateOrder(0)).isEqualTo(DateOrder.DAY_FIRST);
      assertThat(table.dateOrder(1)).isEqualTo(DateOrder.MONTH_FIRST);
      assertThat(table.dateOrder(2)).isNull();
    }
  }

  @Test
  void everySavedFormCanBeReadBackward() throws IOException {
    for (int seed = 0; seed < 100; seed++) {
      var form = new SavedForms(seed);
      assertThat(Arrays.asList(Read.of(form.bytes(), REVERSED).rows()).reversed().toArray())
          .as("seed %d", seed)
          .isEqualTo(form.values);
    }
  }

  @Test
  void rowsLongerThanTheWindowComeBackWholeAndKnowTheirLines() throws IOException {
    var text = new StringBuilder("remark,y\n");
    for (int t = 0; t < 3000; t++) {
      text.append("r".repeat(t % 1000 == 999 ? 300_000 : t % 500))
          .append(',')
          .append(t)
          .append('\n');
    }
    try (Table table = open(text.toString(), REVERSED)) {
      for (int t = 2999; t >= 0; t--) {
        assertThat(table.next()).isTrue();
        assertThat(table.number(1)).isEqualTo(t);
        assertThat(table.place()).isEqualTo("t, line " + (t + 2));
      }
      assertThat(table.next()).isFalse();
    }
  }

  @Test
  void sparseRowsAndArraysAreReadBackwardToo() {
    var range = new TableFormat.IndexRange(1, 2);
    assertThat(Read.of("1 1:2\n3 2:4\n", REVERSED.with(List.of(), range)).rows())
        .isDeepEqualTo(new double[][] {{3, 0, 4}, {1, 2, 0}});
    assertThat(Read.of(NumpyTableTest.array("|i1", false, "2, 2", "01020304"), REVERSED).rows())
        .isDeepEqualTo(new double[][] {{3, 4}, {1, 2}});
  }
}

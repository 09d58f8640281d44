package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.PlainNumber;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The tokenizer, the number parser and the writer, each against an independent implementation. */
class RecordsTest {
  @Test
  void cellsAgreeWithFastCsvHoweverTheBytesArrive() throws IOException {
    var random = new Random(1);
    for (int round = 0; round < 200; round++) {
      List<Long> lines = new ArrayList<>();
      String text = randomCsv(random, lines);
      var trickle =
          new ByteArrayInputStream(text.getBytes(UTF_8)) {
            @Override
            public synchronized int read(byte[] buffer, int offset, int length) {
              return super.read(buffer, offset, Math.min(length, 1 + random.nextInt(9)));
            }
          };
      try (Source source = Source.of("t", trickle, Read.DETECT, _ -> {})) {
        var records = new Records(new LineBuffer(source), Delimiter.COMMA, 100);
        for (CsvRecord expected : CsvReader.builder().ofCsvRecord(text)) {
          assertThat(records.next()).isTrue();
          assertThat(IntStream.range(0, records.count()).mapToObj(records::text).toList())
              .isEqualTo(expected.getFields());
          assertThat(records.line()).isEqualTo(lines.removeFirst());
        }
        assertThat(records.next()).isFalse();
      }
    }
  }

  private static String randomCsv(Random random, List<Long> firstLines) {
    List<String> pieces = List.of("a", "1", "é", ",", "\"\"", "\n", "\r\n", "\r");
    var text = new StringBuilder();
    for (int row = 0; row < 20; row++) {
      firstLines.add(text.toString().lines().count() + 1);
      for (int cell = 0; cell < 3; cell++) {
        String quote = random.nextBoolean() ? "\"" : "";
        text.append(cell > 0 ? "," : "").append(quote);
        for (int left = random.nextInt(5); left > 0; left--) {
          text.append(pieces.get(random.nextInt(quote.isEmpty() ? 3 : 7)));
        }
        text.append(quote);
      }
      text.append(pieces.get(5 + random.nextInt(3)));
    }
    return text.toString();
  }

  @Test
  void numbersHaveTheBitsThatTheJdkGivesThem() {
    var random = new Random(2);
    for (int round = 0; round < Integer.getInteger("numbers", 100_000); round++) {
      String text =
          switch (round % 4) {
            case 0 ->
                Double.toString(Math.scalb(random.nextGaussian(), random.nextInt(-1080, 1020)));
            case 1 ->
                BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(45))
                    .toPlainString();
            case 2 -> nearTie(random);
            default -> jumble(random);
          };
      char mark = round % 3 == 0 ? ',' : '.';
      byte[] bytes = (text.replace('.', mark) + "12345678".substring(round % 9)).getBytes(UTF_8);
      assertThat(Double.doubleToLongBits(PlainNumber.parse(bytes, 0, text.length(), mark)))
          .as(text)
          .isEqualTo(Double.doubleToLongBits(parsedByJdk(text)));
    }
  }

  /** Halfway between two doubles, to 15 to 21 digits. */
  private static String nearTie(Random random) {
    double below = Math.scalb(random.nextGaussian(), random.nextInt(-100, 200));
    return new BigDecimal(below)
        .add(new BigDecimal(Math.ulp(below) / 2))
        .round(new MathContext(random.nextInt(15, 22)))
        .toString();
  }

  private static String jumble(Random random) {
    String characters = "0000123456789999..+-eE:/";
    var text = new StringBuilder();
    random
        .ints(random.nextInt(12), 0, characters.length())
        .forEach(i -> text.append(characters.charAt(i)));
    return text.toString();
  }

  private static double parsedByJdk(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  @Test
  void writtenTextStaysTextAndNumbersRoundTrip() throws IOException {
    var out = new ByteArrayOutputStream();
    var csv = new CsvWriter(out);
    List.of("=1+1", "@SUM(A1)", "-2+3", " =1", "-5", "a,\"b\"\nc").forEach(csv::text);
    csv.number(0.1 + 0.2).number(-0.0).number(1e15).number(12).number(Double.NaN).endRow();
    csv.flush();
    List<String> cells =
        CsvReader.builder().ofCsvRecord(out.toString(UTF_8)).iterator().next().getFields();
    assertThat(cells.subList(0, 6))
        .containsExactly("'=1+1", "'@SUM(A1)", "'-2+3", "' =1", "-5", "a,\"b\"\nc");
    assertThat(cells.subList(6, 11))
        .containsExactly("0.30000000000000004", "-0.0", "1.0E15", "12", "");
  }
}

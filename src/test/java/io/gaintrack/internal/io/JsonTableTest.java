package io.gaintrack.internal.io;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gaintrack.internal.io.formats.JsonWriter;
import io.gaintrack.internal.io.formats.Tables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

class JsonTableTest {
  private static String json(String withApostrophes) {
    return withApostrophes.replace('\'', '"');
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'x':1,'y':2.5}\n{'y':4,'x':3}\n",
        "\ufeff\r\n{ 'x': 1e0, 'y': 25e-1 }\r\n\r\n{ 'x': 3, 'y': 4 }",
        "[{'x':1,'y':2.5},{'x':3,'y':4}]",
        "// exported 2024-01-31\n{'x':1,'y':2.5}\n# {'x':7,'y':7}\n{'x':3,'y':4}\n",
        "# exported\r\n/* by\r\n * us */\r\n[\n{'x':1,'y':2.5},\n{'x':3,'y':4}\n]",
        "```jsonl\n{'x':1,'y':2.5}\n{'x':3,'y':4}\n```",
        "```json\n{'data':[{'x':1,'y':2.5,'k':'`a`'},{'x':3,'y':4,'k':'b'}]}\n```\n",
        "\036{'x':1,'y':2.5}\n\036{'x':3,'y':4}\n",
        "[['x','y'],['1','2.5'],[3,4]]",
        "[\n  {\n    'x': '1',\n    'y': '2,5'\n  },\n  {'x': '3', 'y': '4'}\n]\n",
        "[{'x':1,'y':2.5}]\n[{'x':3,'y':4}]\n",
        "{'meta':{'rows':2,'tags':['a']},'data':[{'x':1,'y':2.5},{'x':3,'y':4}],'next':null}",
        "{'x':1,'y':2.5,'tags':[{'k':'a'}]}\n{'x':3,'y':4,'tags':[]}\n"
      })
  void recordsAreRows(String text) {
    Read read = Read.of(json(text));
    assertThat(read.names()).containsExactly("x", "y");
    assertThat(read.rows()).isDeepEqualTo(new double[][] {{1, 2.5}, {3, 4}});
  }

  @Test
  void nestedValuesAreNamedByTheirPathAndAbsentOnesAreMissing() {
    Read read =
        Read.of(json("{'w':{'v':1},'x':[2,3],'on':true}\n{'w':null,'x':[NaN],'z':5}\n{}\n"));
    assertThat(read.names()).containsExactly("w.v", "x.0", "x.1", "on", "z");
    assertThat((Object) read.rows())
        .isEqualTo(
            new double[][] {{1, 2, 3, 1, NaN}, {NaN, NaN, NaN, NaN, 5}, {NaN, NaN, NaN, NaN, NaN}});
    assertThat(Read.of("[[1,2],[3,4]]").names()).containsExactly("column1", "column2");
  }

  @Test
  void aFieldThatComesLateIsNoted() {
    Read read = Read.of(json("{'y':1}\n".repeat(1500) + "{'y':2,'z':3}\n"));
    assertThat(read.rows()).hasDimensions(1501, 1);
    assertThat(read.allNotes()).contains("record 1501: \"z\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [{'y':1},{'y':2}                        | damaged or cut short
          {'y':1} {'y':                           | damaged or cut short
          {'y':1} {'y':2} {'y':'1O'}              | record 3, column "y": "1O" is not a number
          {'y':1} {'y':1e999}                     | too large
          {'y':1} {'y':Infinity}                  | record 2
          {'y':1,'y':2}                           | "y" stands twice
          {'y':1} 5                               | lone value
          [{'y':1}] {'y':2}                       | more JSON follows
          {'x':{'0':1,'1':2},'y':{'0':3,'1':4}}   | orient
          {'x':[1,2],'y':[3,4]}                   | whole columns
          {'y':1}, {'y':2}                        | character (','): expected
          []                                      | no columns
          """)
  void aFaultIsNamed(String text, String message) {
    assertThatThrownBy(() -> Read.of(json(text)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aTitleAndALegacyEncodingAreNamed() {
    assertThatThrownBy(() -> Read.of(json("The data:\n{'y':1}\n{'y':2}\n")))
        .hasMessageContaining("JSON below other text");
    assertThatThrownBy(
            () -> Read.of(json("{'k':'Zürich','y':1}").getBytes(ISO_8859_1), Read.DETECT))
        .hasMessageContaining("--encoding");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[", "{\"a\":", "[{\"a\":"})
  void endlessNestingIsRefused(String opening) {
    assertThatThrownBy(() -> Read.of(opening.repeat(100_000))).hasMessageContaining("limit of 64");
  }

  @Test
  @Timeout(30)
  void aPipeIsNotWaitedOnPastItsFirstRecord() throws IOException {
    var sender = new PipedOutputStream();
    var pipe = new PipedInputStream(sender);
    sender.write("{\"y\":1}\n".getBytes(UTF_8));
    try (Table table = Tables.open("pipe", pipe, Read.DETECT, List.of(), _ -> {})) {
      assertThat(table.next()).isTrue();
      sender.write("{\"y\":2}\n".getBytes(UTF_8));
      assertThat(table.next()).isTrue();
      assertThat(table.number(0)).isEqualTo(2);
      sender.close();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatIsWrittenReadsBackToTheBit(boolean inArray) throws IOException {
    var random = new Random(2);
    double[][] values = new double[1200][1];
    var out = new ByteArrayOutputStream();
    RowWriter writer = new JsonWriter(out, inArray);
    String label = "\"a\"\n\\ é";
    writer.text("label").text(label).endRow();
    for (int t = 0; t < values.length; t++) {
      values[t][0] =
          t == 0
              ? -0.0
              : t == 1 ? NaN : Math.scalb(random.nextGaussian(), random.nextInt(-1000, 1000));
      writer.text(label).number(values[t][0]).endRow();
    }
    writer.finish();
    assertThat((Object) Read.of(out.toByteArray(), Read.DETECT).rows()).isEqualTo(values);
    String text = out.toString(UTF_8);
    var first =
        inArray
            ? JsonMapper.shared().readTree(text).get(0)
            : JsonMapper.shared().readTree(text.lines().findFirst().orElseThrow());
    assertThat(first.get("label").asString()).isEqualTo(label);
    assertThat(first.has(label)).isTrue();
  }
}

package io.gaintrack.internal.io.wav;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gaintrack.internal.io.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files are spelled out in hexadecimal, from the format's layout. */
class WavTest {
  private static final String MONO_16 = "0100 0100 401f0000 803e0000 0200 1000";
  private static final String GUID = "000000001000800000aa00389b71";
  private static final String HALVES = "0040 00c0 0000 0080";

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private static String hex(String text) {
    return HexFormat.of().formatHex(text.getBytes(US_ASCII));
  }

  private static String size(long bytes) {
    return HexFormat.of().toHexDigits(Integer.reverseBytes((int) bytes));
  }

  private static String chunk(String id, String content) {
    int bytes = content.replace(" ", "").length() / 2;
    return hex(id) + size(bytes) + content + (bytes % 2 == 1 ? "00" : "");
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }

  private static byte[] riff(String chunks) {
    return bytes(chunk("RIFF", hex("WAVE") + chunks));
  }

  private WavReader open(byte[] file) throws IOException {
    Path path = Files.write(folder.resolve("a.wav"), file);
    if (!WavReader.recognises("a.wav", path)) {
      throw new InputException("a.wav", "not WAV");
    }
    return WavReader.open("a.wav", path, notes::add);
  }

  private double[] read(byte[] file) throws IOException {
    try (var reader = open(file)) {
      int[] all = IntStream.range(0, reader.format().channels()).toArray();
      double[] samples = new double[(int) reader.frames() * all.length];
      assertThat(reader.read(all, samples, 0, 1000)).isEqualTo(reader.frames());
      return samples;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0100 0100 401f0000 401f0000 0100 0800, c0 40 80 00",
    MONO_16 + "," + HALVES,
    "0100 0200 401f0000 80bb0000 0600 1800, 000040 0000c0 000000 000080",
    "0100 0100 401f0000 007d0000 0400 2000, 00000040 000000c0 00000000 00000080",
    "feff 0400 401f0000 00f40100 1000 2000 1600 1800 33000000 0100"
        + GUID
        + ", 00000040 000000c0 00000000 00000080",
    "0300 0100 401f0000 007d0000 0400 2000 0000, 0000003f 000000bf 00000000 000080bf",
    "feff 0100 401f0000 00fa0000 0800 4000 1600 4000 04000000 0300"
        + GUID
        + ", 000000000000e03f 000000000000e0bf 0000000000000000 000000000000f0bf"
  })
  void eachCodingIsReadAndWrittenBack(String fmt, String data) throws IOException {
    String fact = fmt.contains("0300") && !fmt.contains("33000") ? chunk("fact", size(4)) : "";
    byte[] file = riff(chunk("fmt ", fmt) + fact + chunk("data", data));
    double[] samples = read(file);
    assertThat(samples).containsExactly(0.5, -0.5, 0, -1);
    var out = new ByteArrayOutputStream();
    try (var reader = open(file)) {
      var writer = new WavWriter(out, reader.format(), reader.frames());
      for (double sample : samples) {
        writer.write(sample);
      }
      assertThat(writer.finish()).isZero();
    }
    assertThat(out.toByteArray()).isEqualTo(file);
    assertThat(notes).isEmpty();
  }

  @Test
  void otherChunksArePassedOverPaddedOrNot() throws IOException {
    String before = chunk("JUNK", "010203") + hex("bext") + size(1) + "07";
    for (String after : List.of(chunk("LIST", "41424344"), hex("ID3") + "0400 0000000000")) {
      assertThat(read(riff(before + chunk("fmt ", MONO_16) + chunk("data", HALVES) + after)))
          .containsExactly(0.5, -0.5, 0, -1);
    }
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 2, 1000, 0x7FFF_FFFF, 0xFFFF_FFFFL})
  void aWrongLengthIsReadToTheEnd(long stated) throws IOException {
    assertThat(read(riff(chunk("fmt ", MONO_16) + hex("data") + size(stated) + HALVES)))
        .containsExactly(0.5, -0.5, 0, -1);
    assertThat(notes).singleElement().asString().contains("a.wav", "4 samples");
  }

  @Test
  void rf64KeepsItsLengthApart() throws IOException {
    String ds64 = chunk("ds64", "00".repeat(8) + "0400000000000000" + "00".repeat(12));
    String data = hex("data") + "ffffffff 0040 00c0" + chunk("LIST", "");
    assertThat(
            read(
                bytes(
                    hex("RF64") + "ffffffff" + hex("WAVE") + ds64 + chunk("fmt ", MONO_16) + data)))
        .containsExactly(0.5, -0.5);
    var out = new ByteArrayOutputStream();
    new WavWriter(out, WavFormat.float32(8000, 2), 1L << 30).finish();
    assertThat(out.toByteArray()).startsWith(bytes(hex("RF64") + "ffffffff" + hex("WAVEds64")));
    assertThat(ByteBuffer.wrap(out.toByteArray()).order(LITTLE_ENDIAN).getLong(28))
        .isEqualTo(1L << 33);
  }

  @Test
  void loudSamplesClipAndAreCounted() throws IOException {
    var out = new ByteArrayOutputStream();
    var writer = new WavWriter(out, new WavFormat(8000, 1, false, 1, 8, false, 0), 3);
    for (double sample : new double[] {1, -7, 0.004}) {
      writer.write(sample);
    }
    assertThat(writer.finish()).isEqualTo(2);
    assertThat(out.toByteArray()).endsWith(bytes(chunk("data", "ff 00 81")));
  }

  @ParameterizedTest
  @CsvSource({
    "0700 0100 401f0000 401f0000 0100 0800, 00, µ-law",
    "0100 0000 401f0000 803e0000 0200 1000, 0000, 0 channels",
    "0100 0100, 0000, cut short",
    MONO_16 + ", '', no samples",
    "0300 0100 401f0000 007d0000 0400 2000, 00000000 0000c07f, sample 2 of channel 1 is NaN"
  })
  void whatCannotBeReadIsNamed(String fmt, String data, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(riff(chunk("fmt ", fmt) + chunk("data", data))))
        .withMessageStartingWith("a.wav: ")
        .withMessageContaining(cause);
  }

  @Test
  void aDamagedFileIsReadOrRefusedByName() throws IOException {
    var random = new SplittableRandom(1);
    byte[] whole = riff(chunk("fmt ", MONO_16) + chunk("LIST", "41") + chunk("data", HALVES));
    for (int i = 0; i < 500; i++) {
      byte[] file = Arrays.copyOf(whole, Math.min(whole.length, random.nextInt(1, 200)));
      file[random.nextInt(file.length)] = (byte) random.nextInt();
      try {
        assertThat(read(file)).isNotEmpty().doesNotContain(Double.NaN);
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith("a.wav: ");
      }
    }
  }
}

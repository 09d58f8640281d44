package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gaintrack.internal.io.formats.Tables;
import io.gaintrack.internal.io.stream.Compression;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PackedTest {
  private static final String FIRST = "x,y\n" + "1,2\n".repeat(40);
  private static final String SECOND = "3,4\n".repeat(40);

  static byte[] pack(Compression compression, byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (OutputStream out = compression.pack(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  /** Names and contents in turn. */
  static byte[] zip(String... files) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(packed)) {
      for (int i = 0; i < files.length; i += 2) {
        out.putNextEntry(new ZipEntry(files[i]));
        out.write(files[i + 1].getBytes(UTF_8));
      }
    }
    return packed.toByteArray();
  }

  private static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  @ParameterizedTest
  @EnumSource(Compression.class)
  void everyMemberIsReadAndNoneIsLostInSilence(Compression compression) throws IOException {
    byte[] first = pack(compression, FIRST.getBytes(UTF_8));
    byte[] both = join(first, pack(compression, SECOND.getBytes(UTF_8)));
    double[][] whole = Read.of(FIRST + SECOND).rows();
    assertThat(Read.of(both, Read.DETECT).rows()).isDeepEqualTo(whole);
    for (int at = first.length; at < both.length; at++) {
      byte[] cut = Arrays.copyOf(both, at);
      if (at > first.length) {
        assertThatThrownBy(() -> Read.of(cut, Read.DETECT), "cut at %d", at)
            .hasMessageContaining("damaged or cut short");
      }
      byte[] damaged = both.clone();
      damaged[at] ^= 0x10;
      try {
        // Some bytes, such as a time stamp, carry no data.
        assertThat(Read.of(damaged, Read.DETECT).rows()).as("byte %d", at).isDeepEqualTo(whole);
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageStartingWith("t.csv");
      }
    }
  }

  @Test
  void zerosMayFollowGzipButNothingElse() throws IOException {
    byte[] packed = pack(Compression.GZIP, FIRST.getBytes(UTF_8));
    assertThat(Read.of(join(packed, new byte[512]), Read.DETECT).rows()).hasNumberOfRows(40);
    assertThatThrownBy(() -> Read.of(join(packed, SECOND.getBytes(UTF_8)), Read.DETECT))
        .hasMessageContaining("damaged");
  }

  @Test
  @Timeout(30)
  void aPipeGivesEachGzipMemberAsItComes() throws IOException {
    var sender = new PipedOutputStream();
    var pipe = new PipedInputStream(sender, 1 << 16);
    sender.write(pack(Compression.GZIP, "x,y\n1,2\n".getBytes(UTF_8)));
    try (Table table = Tables.open("pipe", pipe, Read.DETECT, List.of(), _ -> {})) {
      assertThat(table.next()).isTrue();
      byte[] later = pack(Compression.GZIP, "3,4\n".getBytes(UTF_8));
      // It was not there when the first one ended.
      sender.write(later);
      sender.close();
      assertThat(table.next()).isTrue();
      assertThat(table.number(1)).isEqualTo(4);
      assertThat(table.next()).isFalse();
    }
  }

  @Test
  void aZipGivesItsOneTable() throws IOException {
    Read read =
        Read.of(
            zip("README.txt", "About 2 things", "d/t.csv", FIRST, "__MACOSX/d/._t.csv", "?"),
            Read.DETECT);
    assertThat(read.rows()).hasDimensions(40, 2);
    assertThat(read.allNotes()).contains("\"d/t.csv\"");
    byte[] two = zip("a.csv", FIRST, "b.csv", "x,y\n3,4\n");
    assertThatThrownBy(() -> Read.of(two, Read.DETECT))
        .hasMessageContainingAll("\"a.csv\", \"b.csv\"", "--sheet");
    assertThat(Read.of(two, Read.sheet("b.csv")).rows()).isDeepEqualTo(new double[][] {{3, 4}});
  }

  @Test
  void aZipWithAWrongChecksumIsRefused() throws IOException {
    byte[] zip = zip("t.csv", FIRST);
    int directory = new String(zip, ISO_8859_1).indexOf("PK\u0001\u0002");
    zip[directory + 16] ^= 1;
    assertThatThrownBy(() -> Read.of(zip, Read.DETECT)).hasMessageContaining("zip data is damaged");
  }

  @Test
  void whatUnpacksWithoutEndIsRefused() throws IOException {
    byte[] frame =
        pack(Compression.ZSTD, ("# " + " ".repeat(1021) + "\n").repeat(1 << 10).getBytes(UTF_8));
    var bomb = new ByteArrayOutputStream();
    bomb.write(pack(Compression.ZSTD, FIRST.getBytes(UTF_8)));
    for (int i = 0; i < 200; i++) {
      bomb.write(frame);
    }
    assertThatThrownBy(() -> Read.of(bomb.toByteArray(), Read.DETECT))
        .hasMessageContaining("limit of 1000 times");
    byte[] thrice = FIRST.getBytes(UTF_8);
    for (int i = 0; i < 3; i++) {
      thrice = pack(Compression.GZIP, thrice);
    }
    assertThat(Read.of(thrice, Read.DETECT).rows()).hasNumberOfRows(40);
    byte[] more = pack(Compression.XZ, thrice);
    assertThatThrownBy(() -> Read.of(more, Read.DETECT)).hasMessageContaining("limit of 3 times");
  }
}

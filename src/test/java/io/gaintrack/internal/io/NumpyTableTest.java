package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumpyTableTest {
  @TempDir Path folder;

  static byte[] array(String type, boolean fortran, String shape, String hex) {
    String header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n"
            .formatted(type, fortran ? "True" : "False", shape);
    byte[] data = HexFormat.of().parseHex(hex);
    return ByteBuffer.allocate(10 + header.length() + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("\u0093NUMPY\u0001\u0000".getBytes(ISO_8859_1))
        .putShort((short) header.length())
        .put(header.getBytes(ISO_8859_1))
        .put(data)
        .array();
  }

  private double[][] read(byte[] bytes, String... missing) throws IOException {
    return Read.of(Files.write(folder.resolve("a.npy"), bytes), Read.missing(missing)).rows();
  }

  @ParameterizedTest
  @CsvSource({
    "<f8, 00000000000004c0, -2.5",
    ">f8, c004000000000000, -2.5",
    "<f4, 000020c0, -2.5",
    ">f4, c0200000, -2.5",
    "<f2, 00c1, -2.5",
    "<i8, feffffffffffffff, -2",
    ">i4, fffffffe, -2",
    ">i2, ff00, -256",
    "|i1, fe, -2",
    "|u1, fe, 254",
    ">u2, ff00, 65280",
    "<u4, feffffff, 4294967294",
    "<u8, 0000000000000080, 9223372036854775808",
    "|b1, 01, 1"
  })
  void everyTypeIsRead(String type, String hex, double value) throws IOException {
    assertThat(read(array(type, false, "1,", hex))[0]).containsExactly(value);
  }

  @Test
  void bothOrdersAreRead() throws IOException {
    double[][] expected = {{1, 2, 3}, {4, 5, 6}};
    assertThat(read(array("|u1", false, "2, 3", "010203040506"))).isDeepEqualTo(expected);
    assertThat(read(array("|u1", true, "2, 3", "010402050306"))).isDeepEqualTo(expected);
  }

  @Test
  void aMissingValueMatchesInSinglePrecision() throws IOException {
    assertThat(read(array(">f4", false, "1,", "3dcccccd"), "0.1")[0][0]).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "|u1; 2, 3; 0102; cut short",
        "|u1; 999999999999999999, 64; 01; cut short",
        "|u1; 1, 1, 1; 01; one or two dimensions",
        "|u1; 1, 2000000000; 01; GiB",
        "|O; 1,; 01; hold floats",
        ">f4; 1,; 7f800000; row 1, column \"column1\": the value is infinite"
      })
  void aBadArrayIsRefused(String type, String shape, String hex, String message) {
    assertThatThrownBy(() -> read(array(type, false, shape, hex)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}

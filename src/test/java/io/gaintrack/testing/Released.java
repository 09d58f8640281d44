package io.gaintrack.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A stored fixture, and what the release that wrote it gave for it. That is in a file beside it,
 * ending in ".expected", whose lines are a name and its numbers. Neither is ever written again.
 */
public final class Released {
  private static final byte[] MAGIC = "\u0089GAINTR\n".getBytes(ISO_8859_1);

  private final Path file;
  private final Set<String> recorded = new HashSet<>();
  private boolean isNew;

  private Released(Path file) {
    this.file = file;
  }

  /** Takes the path below src/test/resources/io/gaintrack. One that ends in .gz is packed. */
  public static Released fixture(String name) {
    return new Released(Path.of("src/test/resources/io/gaintrack", name));
  }

  /**
   * Under -Dfixtures=add, makes the fixture if there is none. The first check of each name then
   * records its numbers.
   */
  public Released madeBy(AtomicFile.Content model) throws IOException {
    isNew = "add".equals(System.getProperty("fixtures")) && Files.notExists(file);
    if (isNew) {
      byte[] bytes = bytesOf(model);
      assertThat(file.toString())
          .as("only the current version can be written")
          .contains("-v" + new CheckpointReader(new ByteArrayInputStream(bytes)).version());
      Files.createDirectories(file.getParent());
      try (var plain = Files.newOutputStream(file);
          var out = isPacked() ? new GZIPOutputStream(plain) : plain) {
        out.write(bytes);
      }
    }
    return this;
  }

  public Path file() {
    return file;
  }

  private boolean isPacked() {
    return file.toString().endsWith(".gz");
  }

  public byte[] bytes() throws IOException {
    try (var plain = Files.newInputStream(file);
        var in = isPacked() ? new GZIPInputStream(plain) : plain) {
      return in.readAllBytes();
    }
  }

  public InputStream open() throws IOException {
    return new ByteArrayInputStream(bytes());
  }

  public double[] expected(String name) throws IOException {
    List<String> lines = Files.readAllLines(Path.of(file + ".expected"));
    String line = lines.stream().filter(l -> l.startsWith(name + " ")).findFirst().orElseThrow();
    return Arrays.stream(line.split(" ", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
  }

  /** The same, but a fixture that is being added takes {@code actual} as the expected numbers. */
  public double[] expected(String name, double[] actual) throws IOException {
    if (isNew && recorded.add(name)) {
      String line =
          Arrays.stream(actual)
              .mapToObj(Double::toString)
              .collect(Collectors.joining(" ", name + " ", "\n"));
      Files.writeString(Path.of(file + ".expected"), line, CREATE, APPEND);
    }
    return expected(name);
  }

  public void check(String name, double[] actual, double tolerance) throws IOException {
    assertThat(actual)
        .as("%s of %s", name, file)
        .isNotEmpty()
        .containsExactly(expected(name, actual), within(tolerance));
  }

  /** The model that was loaded from it must save the same fields, under whatever version. */
  public void checkSavedAgain(AtomicFile.Content loaded) throws IOException {
    assertThat(payload(bytesOf(loaded))).as("payload of %s", file).isEqualTo(payload(bytes()));
  }

  private static byte[] bytesOf(AtomicFile.Content model) throws IOException {
    var bytes = new ByteArrayOutputStream();
    model.writeTo(bytes);
    return bytes.toByteArray();
  }

  /** The fields, without the versions and checksums of this checkpoint or of any that it holds. */
  private static byte[] payload(byte[] bytes) throws IOException {
    var fields = new ByteArrayOutputStream();
    var in = new ByteArrayInputStream(bytes);
    while (in.available() > 0) {
      int at = bytes.length - in.available();
      if (Arrays.equals(
          bytes, at, Math.min(at + MAGIC.length, bytes.length), MAGIC, 0, MAGIC.length)) {
        var checkpoint = new CheckpointReader(in);
        fields.write(checkpoint.kind().getBytes(ISO_8859_1));
        fields.write(payload(checkpoint.readAllBytes()));
      } else {
        fields.write(in.read());
      }
    }
    return fields.toByteArray();
  }
}

package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class NumpyMappingTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void aRefusedFileIsUnmapped(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("cut.npy"), "\u0093NUMPY\1\0\100\0{'descr'", ISO_8859_1);
    assertThatException()
        .isThrownBy(() -> Read.of(file, Read.DETECT))
        .withMessageContaining("NumPy");
    assertThat(Files.readString(Path.of("/proc/self/maps"))).doesNotContain(file.toString());
  }
}

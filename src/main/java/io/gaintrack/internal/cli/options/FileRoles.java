package io.gaintrack.internal.cli.options;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks, before any work is done, that each output can be written and replaces no other file. */
public final class FileRoles {
  static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");

  private final Map<String, Path> roles = new LinkedHashMap<>();

  /** Adds a file that is read, and is called {@code role} in a message. */
  public FileRoles reads(String role, @Nullable Path file) {
    if (file != null) {
      roles.put(role, InputOptions.isStandardStream(file) ? Path.of("/dev/stdin") : file);
    }
    return this;
  }

  /** Like {@link #writes}, where "-" is standard output. */
  public FileRoles writesOrPrints(String flag, @Nullable Path file) throws IOException {
    if (file == null || !InputOptions.isStandardStream(file)) {
      return writes(flag, file);
    }
    // The shell may have pointed it at a file.
    return Files.isRegularFile(STANDARD_OUTPUT) ? claim(flag, STANDARD_OUTPUT) : this;
  }

  public FileRoles writes(String flag, @Nullable Path file) throws IOException {
    if (file == null) {
      return this;
    }
    if (InputOptions.isStandardStream(file) || Files.isDirectory(file)) {
      throw new IllegalArgumentException(flag + " needs the name of a file, not '" + file + "'");
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return this;
    }
    Path folder = file.toAbsolutePath().resolveSibling(".");
    if (!Files.isDirectory(folder)) {
      throw new IllegalArgumentException(flag + " " + file + ": its folder does not exist");
    }
    if (!Files.isWritable(folder) || (Files.exists(file) && !Files.isWritable(file))) {
      throw new IllegalArgumentException(flag + " " + file + ": no permission to write there");
    }
    return claim(flag, file);
  }

  private FileRoles claim(String flag, Path file) throws IOException {
    for (var other : roles.entrySet()) {
      if (isSameFile(file, other.getValue())) {
        throw new IllegalArgumentException(
            flag + " " + file + " would overwrite " + other.getKey() + "; choose another name");
      }
    }
    roles.put("the file of " + flag, file);
    return this;
  }

  private static boolean isSameFile(Path one, Path another) throws IOException {
    if (Files.exists(one) || Files.exists(another)) {
      return Files.exists(one) && Files.exists(another) && Files.isSameFile(one, another);
    }
    Path folder = another.toAbsolutePath().resolveSibling(".");
    return Files.isDirectory(folder)
        && Files.isSameFile(one.toAbsolutePath().resolveSibling("."), folder)
        && one.endsWith(another.getFileName());
  }
}

package io.gaintrack.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Public data sets, read in place from a folder named "shared" beside the checkout. */
public final class SharedData {
  private SharedData() {}

  /** A file under shared/data. Without it the test is skipped, or under CI=true fails. */
  public static Path path(String name) {
    Path file = Path.of("..", "shared", "data").resolve(name).normalize();
    require(Files.exists(file), file + " is absent");
    return file;
  }

  /** Skips the test unless the condition holds; under CI=true, fails it instead. */
  public static void require(boolean condition, String otherwise) {
    if (!condition && "true".equals(System.getenv("CI"))) {
      fail(otherwise);
    }
    assumeTrue(condition, otherwise);
  }
}

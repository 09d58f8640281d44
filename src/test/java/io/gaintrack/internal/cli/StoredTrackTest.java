package io.gaintrack.internal.cli;

import io.gaintrack.testing.Released;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Version 1 models of {@code track} give what they gave in the release that wrote them. */
class StoredTrackTest {
  @ParameterizedTest
  @CsvSource({"track-v1, csv", "track-numbered-v1, txt", "track-libsvm-v1, svm"})
  void aModelPredictsAsItDidAndGoesOnLearning(String name, String extension) throws IOException {
    var stored = Released.fixture("internal/cli/" + name + ".model");
    Path rows = stored.file().resolveSibling(name + "." + extension);
    stored.check("weights", weights(Cli.run("inspect", stored.file(), "--json")), 1e-12);
    Cli predicted = Cli.run("predict", rows, "--model", stored.file());
    stored.check(
        "predictions",
        Samples.column(predicted.out(), "prediction").stream()
            .mapToDouble(Double::parseDouble)
            .toArray(),
        1e-12);
    Cli resumed = Cli.run("track", rows, "--resume", stored.file(), "--json");
    stored.check("weights-after", weights(resumed), 1e-9);
  }

  private static double[] weights(Cli run) {
    return run.json().get("weights").valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }
}

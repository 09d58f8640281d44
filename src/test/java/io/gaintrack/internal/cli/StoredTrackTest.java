package io.gaintrack.internal.cli;

import static io.gaintrack.internal.cli.Samples.args;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Backend;
import io.gaintrack.testing.Released;
import io.gaintrack.track.GroupedTracker;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The commands' stored models give what they gave in the release that wrote them. */
class StoredTrackTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"track-v1, csv", "track-numbered-v1, txt", "track-libsvm-v1, svm"})
  void aVersion1ModelPredictsAsItDidAndGoesOnLearning(String name, String extension)
      throws IOException {
    var stored = Released.fixture("internal/cli/" + name + ".model");
    checkModel(stored, stored.file().resolveSibling(name + "." + extension), "");
  }

  /** The later table repeats ten rows, which the saved time must keep out. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          track         | --algorithm k1 --lags 2 --standardize --missing=-9 --features a,b
          track-horizon | --algorithm rls --lags 1 --horizon 3 --known b,day --categories day --levels 2 --fill --row-weight w
          track-smooth  | --algorithm ls --prior-variance 4 --smooth --features a,b
          track-groups  | --algorithm rls --window 8 --by shop --lags 1 --features a,b
          """)
  void aVersion2ModelPredictsAsItDidAndGoesOnLearning(String name, String flags)
      throws IOException {
    var stored = saved(name, "track --target y --time t " + flags);
    JsonNode resumed = checkModel(stored, table(50, 90), "--time t");
    assertThat(resumed.toString()).contains("\"passedOver\":10");
    if (name.equals("track-groups")) {
      try (var groups = GroupedTracker.readFrom(stored.open(), Backend.best())) {
        stored.checkSavedAgain(groups::writeTo);
      }
      return;
    }
    try (var tracker = Tracker.readFrom(stored.open(), Backend.best())) {
      stored.checkSavedAgain(tracker::writeTo);
      if (tracker.smooths()) {
        var paths = tracker.smoothed();
        double[] path =
            IntStream.range(0, paths.size()).mapToDouble(i -> paths.weight("a", i)).toArray();
        stored.check("smoothed", path, 1e-9);
      }
    }
  }

  @Test
  void resumingWithoutTheTimeIsNoted() throws IOException {
    Path model = Released.fixture("internal/cli/track-v2.model").file();
    assertThat(Cli.run("track", table(50, 90), "--resume", model).err())
        .contains("learned up to \"59\"; without --time");
  }

  @Test
  void aVersion2NetworkPredictsAsItDidAndGoesOnLearning() throws IOException {
    var stored = saved("network", "train --target y --features a,b --hidden 2 --epochs 2");
    Path rows = table(50, 90);
    stored.check("predictions", predicted(stored.file(), rows), 1e-12);
    Path later = folder.resolve("later");
    Cli.run(
            args(
                "train --epochs 1 --validation 0 --json --resume",
                stored.file(),
                rows,
                "--save",
                later))
        .json();
    stored.check("predictions-after", predicted(later, rows), 1e-9);
  }

  private Released saved(String name, String command) throws IOException {
    return Released.fixture("internal/cli/" + name + "-v2.model")
        .madeBy(
            out -> {
              Path model = folder.resolve("model");
              Cli.run(args(command + " --json --save", model, table(0, 60))).json();
              Files.copy(model, out);
            });
  }

  private Path table(int from, int to) throws IOException {
    List<String> rows = Samples.rows(to, true);
    var table = new StringBuilder("t,shop,day,w," + Samples.HEADER + "\n");
    for (int t = from; t < to; t++) {
      table.append("%s,s%s,d%s,%s,%s\n".formatted(t, t % 2, t % 3, 1 + t % 4, rows.get(t)));
    }
    return Files.writeString(folder.resolve("rows.csv"), table);
  }

  private JsonNode checkModel(Released stored, Path rows, String flags) throws IOException {
    stored.check("weights", weights(stored.file()), 1e-12);
    stored.check("predictions", predicted(stored.file(), rows), 1e-12);
    Path later = folder.resolve("later");
    JsonNode resumed =
        Cli.run(args("track --json " + flags, rows, "--resume", stored.file(), "--save", later))
            .json();
    stored.check("weights-after", weights(later), 1e-9);
    return resumed;
  }

  private static double[] predicted(Path model, Path rows) {
    return Samples.column(Cli.run("predict", rows, "--model", model).out(), "prediction").stream()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static double[] weights(Path model) throws IOException {
    JsonNode weights = Cli.run("inspect", model, "--json").json().get("weights");
    if (weights != null) {
      return weights.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }
    try (var groups = GroupedTracker.load(model)) {
      return groups.keys().stream()
          .flatMapToDouble(key -> Arrays.stream(groups.group(key).weightValues()))
          .toArray();
    }
  }
}

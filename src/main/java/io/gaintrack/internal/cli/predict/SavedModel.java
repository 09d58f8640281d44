package io.gaintrack.internal.cli.predict;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.bank.Bank;
import io.gaintrack.bank.Hardware;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.EstimatorHeader;
import io.gaintrack.internal.checkpoint.TrainerHeader;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.track.GroupSummary;
import io.gaintrack.internal.cli.track.Overlap;
import io.gaintrack.internal.cli.track.TableColumns;
import io.gaintrack.internal.cli.track.TrackSummary;
import io.gaintrack.internal.cli.track.Trackers;
import io.gaintrack.internal.cli.track.WeightSummary;
import io.gaintrack.internal.cli.train.NetworkFile;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.model.Groups;
import io.gaintrack.internal.model.NumberedNames;
import io.gaintrack.internal.model.Series;
import io.gaintrack.internal.signal.FilterDesign;
import io.gaintrack.signal.AdaptiveFilter;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A checkpoint of any kind, read to its end, for {@code inspect} and {@code predict}.
 *
 * @param model Trackers, or an Estimator, Bank, AdaptiveFilter, NetworkFile or TrainerHeader
 */
public record SavedModel(String kind, Object model) implements AutoCloseable {
  public static SavedModel read(String kind, InputStream in) throws IOException {
    return new SavedModel(
        kind,
        switch (kind) {
          case Series.KIND, Groups.KIND -> Trackers.read(kind, in, Backend.best(), 1);
          case EstimatorHeader.KIND -> Estimator.readFrom(in);
          case "bank" -> Bank.readFrom(in, Hardware.best());
          case NetworkFile.KIND -> NetworkFile.read(CheckpointReader.open(in, kind));
          case FilterDesign.KIND -> AdaptiveFilter.readFrom(in, Backend.SCALAR);
          case TrainerHeader.KIND -> readTrainer(CheckpointReader.open(in, kind));
          default ->
              throw new CheckpointException(
                  "it is of kind "
                      + InputException.quote(kind)
                      + ", which needs a newer gaintrack");
        });
  }

  /** The model that a trainer trains is the user's own code, so its state is only checked. */
  private static TrainerHeader readTrainer(CheckpointReader in) throws IOException {
    var header = TrainerHeader.readFrom(in);
    for (long left = header.values(); left > 0; left--) {
      in.readFinite();
    }
    in.finish();
    return header;
  }

  /** What the model is, starting with its kind. */
  public Map<String, Object> describe() {
    Map<String, Object> json = Json.object("kind", kind);
    switch (model) {
      case Trackers trackers -> {
        Tracker tracker = trackers.first();
        json.putAll(trackers.describe());
        json.put("rowsRead", trackers.rowsRead());
        json.put("target", tracker.target());
        json.put("features", tracker.features());
        json.put("lags", tracker.lags());
        json.put("intercept", tracker.hasIntercept());
        json.put("standardize", tracker.standardizes());
        json.put("missing", TableColumns.of(tracker).missing());
        json.putAll(trackers.jobs());
        if (trackers.groups() != null) {
          json.put("keys", List.copyOf(trackers.groups().keys()));
        }
        String lastTime = new Overlap(tracker.bookmark()).last();
        if (!lastTime.isEmpty()) {
          json.put("lastTime", lastTime);
        }
      }
      case Estimator estimator -> {
        json.putAll(TrackSummary.describe(estimator));
        json.put("size", estimator.size());
      }
      case Bank bank -> {
        json.put("algorithm", bank.algorithms().getFirst().name());
        json.put(
            "settings", bank.algorithms().stream().distinct().map(Algorithm::parameters).toList());
        json.put("precision", bank.precision());
        json.put("steps", bank.steps());
        json.put("filters", bank.filters());
        json.put("size", bank.size());
        json.put(
            "diverged",
            IntStream.range(0, bank.filters()).filter(f -> bank.divergedAt(f).isPresent()).count());
      }
      case NetworkFile file -> {
        json.put("targets", file.network().targets());
        json.put("features", file.network().features());
        json.put("hidden", Arrays.stream(file.network().hidden()).boxed().toList());
        json.put("size", file.network().shape().size());
        json.put("missing", file.missing());
      }
      case AdaptiveFilter filter -> {
        json.put("taps", filter.taps());
        json.put("block", filter.latency());
        json.put("channels", filter.channels());
      }
      case TrainerHeader header -> {
        json.put("steps", header.steps());
        json.put("size", header.size());
        json.put("groups", header.groups().size());
        json.put("squareRoot", header.squareRoot());
      }
      default -> throw new IllegalStateException(kind);
    }
    return json;
  }

  /** Its weights by name, if it is one linear filter. */
  public @Nullable WeightSummary weights() {
    return switch (model) {
      case Trackers trackers when trackers.groups() == null -> new WeightSummary(trackers.first());
      case Estimator filter ->
          new WeightSummary(
              filter, NumberedNames.byPosition(filter.size()), filter.weights(), false);
      default -> null;
    };
  }

  /** Its groups' weights, if it has groups. */
  @Nullable GroupSummary groups() {
    return model instanceof Trackers trackers && trackers.groups() != null
        ? new GroupSummary(trackers.groups(), 0)
        : null;
  }

  @Override
  public void close() {
    switch (model) {
      case Trackers trackers -> trackers.close();
      case Estimator estimator -> estimator.close();
      case Bank bank -> bank.close();
      case AdaptiveFilter filter -> filter.close();
      default -> {}
    }
  }
}

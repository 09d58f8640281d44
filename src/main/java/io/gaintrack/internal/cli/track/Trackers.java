package io.gaintrack.internal.cli.track;

import io.gaintrack.Backend;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.model.Groups;
import io.gaintrack.track.GroupedTracker;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The model of {@code track}: one tracker, or one for each group.
 *
 * @param first the one tracker, or else the groups' template
 */
public record Trackers(Tracker first, @Nullable GroupedTracker groups) implements AutoCloseable {
  public Trackers(Tracker only) {
    this(only, null);
  }

  Trackers(GroupedTracker groups) {
    this(groups.template(), groups);
  }

  public static Trackers read(String kind, InputStream in, Backend backend, int threads)
      throws IOException {
    if (kind.equals(Groups.KIND) && threads != 1) {
      throw new IllegalArgumentException("threads serve one wide model, and not groups");
    }
    return kind.equals(Groups.KIND)
        ? new Trackers(GroupedTracker.readFrom(in, backend))
        : new Trackers(Tracker.readFrom(in, backend, threads));
  }

  /** Those that have not diverged. */
  Stream<Tracker> all() {
    if (groups == null) {
      return Stream.of(first);
    }
    Set<String> diverged = Set.copyOf(groups.diverged());
    return groups.keys().stream().filter(key -> !diverged.contains(key)).map(groups::group);
  }

  boolean hasLearned() {
    return all().anyMatch(tracker -> tracker.estimator().steps() > 0);
  }

  ScoreSummary scores(long settling) {
    return groups == null
        ? new ScoreSummary(first, settling)
        : new ScoreSummary(groups.scores(), groups.settledScores(), settling, first.horizon());
  }

  /** The fields that say what its estimators are. */
  public Map<String, Object> describe() {
    Map<String, Object> json = TrackSummary.describe(first.estimator());
    json.put("steps", all().mapToLong(tracker -> tracker.estimator().steps()).sum());
    return json;
  }

  /** The choices beyond lags and scaling that are in use. */
  public Map<String, Object> jobs() {
    Map<String, Object> json = Json.object();
    if (groups != null) {
      json.put("by", groups.by());
    }
    if (first.horizon() > 0) {
      json.put("horizon", first.horizon());
      json.put("known", first.known());
    }
    if (!first.categories().isEmpty()) {
      json.put("categories", first.categories());
      json.put("levels", first.levels());
    }
    if (first.fills()) {
      json.put("fill", true);
    }
    if (!rowWeight().isEmpty()) {
      json.put("rowWeight", rowWeight());
    }
    if (first.smooths()) {
      json.put("smooth", true);
    }
    return json;
  }

  String rowWeight() {
    return TableColumns.of(first).rowWeight();
  }

  public long rowsRead() {
    return all().mapToLong(Tracker::rowsRead).sum();
  }

  void writeTo(OutputStream out) throws IOException {
    if (groups == null) {
      first.writeTo(out);
    } else {
      groups.writeTo(out);
    }
  }

  @Override
  public void close() {
    if (groups == null) {
      first.close();
    } else {
      groups.close();
    }
  }
}

package io.gaintrack.track;

import io.gaintrack.Backend;
import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.Checkpoints;
import io.gaintrack.internal.model.Groups;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/**
 * One {@link Tracker} for each group of a long table, as {@code gaintrack track --by} keeps. A
 * group has the same bits as if it were alone, and its divergence spares the rest.
 *
 * {@snippet :
 * try (GroupedTracker shops = Tracker.builder("sales", List.of("price")).buildBy("shop")) {
 *   Forecast forecast = shops.group("north").update(new double[] {price}, sales);
 * }
 * }
 *
 * <p>Only one thread may use it and its groups at a time.
 */
public final class GroupedTracker implements AutoCloseable {
  private final Groups groups;
  private final Tracker template;
  private final Map<String, Tracker> trackers = new LinkedHashMap<>();

  GroupedTracker(Groups groups) {
    this.groups = groups;
    template = new Tracker(groups.blank(), true);
    groups.byKey().forEach((key, series) -> trackers.put(key, new Tracker(series, true)));
  }

  /**
   * Returns the tracker of this key, which is new at first.
   *
   * @throws IllegalArgumentException past 10,000,000 groups, or if they would fill three quarters
   *     of the heap or of the machine's memory
   */
  public Tracker group(String key) {
    return trackers.computeIfAbsent(
        Objects.requireNonNull(key), _ -> new Tracker(groups.add(key), true));
  }

  /** Returns the keys, in the order that they came. */
  public Set<String> keys() {
    return Collections.unmodifiableSet(trackers.keySet());
  }

  /** Returns the keys of the groups that have diverged, and have not been reset since. */
  public List<String> diverged() {
    return keys().stream().filter(key -> group(key).hasDiverged()).toList();
  }

  /** Returns the name of the column that holds the keys. */
  public String by() {
    return groups.by();
  }

  /**
   * Returns a tracker of no group, from which to read the choices that all share, such as the order
   * of a loaded model's features. It is not for rows.
   */
  public Tracker template() {
    return template;
  }

  /** Returns the scores so far of all groups together, but those that diverged. */
  public Scores scores() {
    return pooled(Tracker::scores);
  }

  /** The same, without each group's first rows. */
  public Scores settledScores() {
    return pooled(Tracker::settledScores);
  }

  private Scores pooled(Function<Tracker, Scores> part) {
    var all = new Scores();
    trackers.values().stream()
        .filter(tracker -> !tracker.hasDiverged())
        .map(part)
        .forEach(all::add);
    return all;
  }

  /** Writes the file of {@code track --by --save}, atomically, without the groups that diverged. */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, this::writeTo);
  }

  /** Writes what {@link #save} does. */
  public void writeTo(OutputStream out) throws IOException {
    groups.writeTo(out);
  }

  /** Returns what {@link #save} or {@code track --by --save} wrote, on the best back end. */
  public static GroupedTracker load(Path file) throws IOException {
    return Checkpoints.read(file, (_, in) -> readFrom(in, Backend.best()));
  }

  /** Returns what {@link #writeTo} wrote. Reads no byte past the checkpoint. */
  public static GroupedTracker readFrom(InputStream in, Backend backend) throws IOException {
    return new GroupedTracker(Groups.readFrom(in, backend));
  }

  /** Frees all groups' estimators. */
  @Override
  public void close() {
    groups.close();
  }
}

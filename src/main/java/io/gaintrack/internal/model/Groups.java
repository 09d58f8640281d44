package io.gaintrack.internal.model;

import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.MemoryLimit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A series for each key. They take turns in a few seats, so that a group costs only its state, and
 * no arena.
 */
public final class Groups implements AutoCloseable {
  public static final String KIND = "track-groups";
  private static final int MOST_SEATS = 256;
  private static final int MOST_GROUPS = 10_000_000;

  /** A group's objects beside its saved state, in bytes, with those of the command line. */
  private static final int OVERHEAD = 1500;

  private final String by;
  private final Series blank;
  private final List<Seat> seats = new ArrayList<>();
  private final Map<String, Series> byKey = new LinkedHashMap<>();
  private final long mostGroups;
  private final long estimatorBytes;
  private long roomFor;

  /** Takes over a seat whose estimator has learned nothing. */
  public Groups(String by, Seat first) {
    this.by = by;
    blank = new Series(first);
    seats.add(first);
    var state = new ByteArrayOutputStream();
    try {
      var out = new CheckpointWriter(state, KIND);
      first.estimator.writeTo(state);
      estimatorBytes = state.size();
      blank.writeState(out);
      out.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    long levels = 100L * (first.plan.inputs() - first.plan.numeric);
    long bytes = (state.size() - 2 * estimatorBytes) * 5 / 4 + levels + OVERHEAD;
    mostGroups = Math.min(MOST_GROUPS, Runtime.getRuntime().maxMemory() / 4 * 3 / bytes);
  }

  public String by() {
    return by;
  }

  /** A series that no row reaches. */
  public Series blank() {
    return blank;
  }

  public Map<String, Series> byKey() {
    return byKey;
  }

  public Series add(String key) {
    if (byKey.size() >= mostGroups) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "there are over %,d groups, the limit for this model%s",
              mostGroups,
              mostGroups < MOST_GROUPS ? " in this heap; raise -Xmx, or use fewer weights" : ""));
    }
    // Asking the system is slow, so it is asked for an eighth more than there are.
    if (byKey.size() >= roomFor) {
      long coming = byKey.size() + byKey.size() / 8 + 1L;
      MemoryLimit.require(
          (double) coming * estimatorBytes,
          "a model of " + coming + " groups",
          "use fewer weights, or a smaller algorithm such as rls");
      roomFor = coming;
    }
    int seat = (byKey.size() + 1) % MOST_SEATS;
    if (seat == seats.size()) {
      Estimator like = seats.getFirst().estimator;
      seats.add(
          new Seat(
              seats.getFirst().plan,
              Estimator.create(like.algorithm(), like.size(), like.backend(), like.precision())));
    }
    var series = new Series(seats.get(seat));
    byKey.put(key, series);
    return series;
  }

  public void writeTo(OutputStream stream) throws IOException {
    var out = new CheckpointWriter(stream, KIND);
    blank.design().writeTo(out);
    blank.estimator().writeTo(out);
    out.writeString(by);
    List<Map.Entry<String, Series>> sound =
        byKey.entrySet().stream().filter(group -> !group.getValue().hasDiverged()).toList();
    out.writeInt(sound.size());
    for (Map.Entry<String, Series> group : sound) {
      out.writeString(group.getKey());
      group.getValue().writeState(out);
    }
    out.finish();
  }

  public static Groups readFrom(InputStream stream, Backend backend) throws IOException {
    var in = CheckpointReader.open(stream, KIND);
    Seat first = Seat.readFrom(in, backend, 1);
    Groups groups = null;
    try {
      groups = new Groups(in.readString(), first);
      for (int left = in.readCount(MOST_GROUPS); left > 0; left--) {
        String key = in.readString();
        if (groups.byKey.containsKey(key)) {
          throw CheckpointException.invalid("it holds a group twice");
        }
        groups.add(key).readState(in);
      }
      in.finish();
      return groups;
    } catch (IOException | RuntimeException | Error e) {
      (groups == null ? List.of(first) : groups.seats).forEach(seat -> seat.estimator.close());
      throw e;
    }
  }

  @Override
  public void close() {
    seats.forEach(seat -> seat.estimator.close());
  }
}

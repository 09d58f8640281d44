package io.gaintrack.spark;

import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.api.java.function.FlatMapGroupsWithStateFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.GroupState;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * What a task runs for each key. Spark gives every task its own copy, and the task's keys take
 * turns in one off-heap tracker, which is freed when the task ends, however it ends.
 */
final class GroupTracker
    implements FlatMapGroupsFunction<Row, Row, Row>,
        FlatMapGroupsWithStateFunction<Row, Row, byte[], Row> {
  private static final long serialVersionUID = 1;

  private final Settings settings;
  private final int fingerprint;
  private final ZoneId sessionZone;

  /** Holds a second tracker only if a plan reads two keys at once, as a cartesian product does. */
  private transient @Nullable Deque<Tracker> idle;

  GroupTracker(Settings settings, int fingerprint, ZoneId sessionZone) {
    this.sessionZone = sessionZone;
    this.settings = settings;
    this.fingerprint = fingerprint;
  }

  /** A batch: Spark has sorted the rows, and they pass through one at a time. */
  @Override
  public Iterator<Row> call(Row key, Iterator<Row> rows) {
    Tracker tracker = borrow();
    KeySeries series = new KeySeries(tracker, settings, null);
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public Row next() {
        Row result = series.track(new Observation(rows.next()));
        if (!rows.hasNext()) {
          idle().push(tracker);
        }
        return result;
      }
    };
  }

  /** A micro-batch of a stream. */
  @Override
  public Iterator<Row> call(Row key, Iterator<Row> rows, GroupState<byte[]> state)
      throws IOException {
    if (state.hasTimedOut()) {
      state.remove();
      return Collections.emptyIterator();
    }
    List<Observation> observations = new ArrayList<>();
    rows.forEachRemaining(row -> observations.add(new Observation(row)));
    observations.sort(Observation.IN_TIME_ORDER);

    Tracker tracker = borrow();
    BigDecimal newest = state.exists() ? KeyState.restore(state.get(), fingerprint, tracker) : null;
    if (newest != null && KeyState.isVersion1(state.get())) {
      newest = WallClock.fromVersion1(newest, observations.getLast().time, sessionZone);
    }
    KeySeries series = new KeySeries(tracker, settings, newest);
    List<Row> results = new ArrayList<>(observations.size());
    for (Observation observation : observations) {
      results.add(series.track(observation));
    }
    state.update(KeyState.save(fingerprint, series.newest(), tracker));
    Duration timeToLive = settings.timeToLive();
    if (timeToLive != null) {
      state.setTimeoutDuration(timeToLive.toMillis());
    }
    idle().push(tracker);
    return results.iterator();
  }

  /** A tracker that has learned nothing. */
  private Tracker borrow() {
    Tracker used = idle().poll();
    if (used != null) {
      used.reset();
      return used;
    }
    Tracker created = settings.newTracker();
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) _ -> created.close());
    return created;
  }

  private Deque<Tracker> idle() {
    if (idle == null) {
      idle = new ArrayDeque<>();
    }
    return idle;
  }
}

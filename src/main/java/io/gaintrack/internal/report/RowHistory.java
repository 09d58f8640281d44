package io.gaintrack.internal.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * A stream of unknown length in bounded memory: all of it as equal spans, which merge in pairs
 * whenever there are too many, and its last rows one by one.
 */
final class RowHistory {
  static final int MAX_SPANS = 600;
  static final int RECENT_ROWS = 150;

  private final List<Span> spans = new ArrayList<>();
  private final Deque<PredictedRow> recent = new ArrayDeque<>();
  private long rowsPerSpan = 1;

  void add(PredictedRow row) {
    if (spans.isEmpty() || spans.getLast().rows() == rowsPerSpan) {
      if (spans.size() == MAX_SPANS) {
        mergePairs();
      }
      spans.add(new Span());
    }
    spans.getLast().add(row);
    if (recent.size() == RECENT_ROWS) {
      recent.removeFirst();
    }
    recent.addLast(row);
  }

  private void mergePairs() {
    for (int i = 0; i < MAX_SPANS / 2; i++) {
      Span merged = spans.get(2 * i);
      merged.add(spans.get(2 * i + 1));
      spans.set(i, merged);
    }
    spans.subList(MAX_SPANS / 2, MAX_SPANS).clear();
    rowsPerSpan *= 2;
  }

  /** The whole stream. Only the last span can be short. */
  List<Span> spans() {
    return spans;
  }

  /** The last rows, one to a span. */
  List<Span> recent() {
    List<Span> single = new ArrayList<>();
    for (PredictedRow row : recent) {
      single.add(new Span());
      single.getLast().add(row);
    }
    return single;
  }

  /** Spans {@code from} up to but not including {@code to}, as one. */
  Span merged(int from, int to) {
    Span merged = new Span();
    spans.subList(from, to).forEach(merged::add);
    return merged;
  }
}

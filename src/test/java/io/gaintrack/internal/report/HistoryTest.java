package io.gaintrack.internal.report;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 599, 600, 601, 1200, 1201, 54_321})
  void spansTileTheRowsAndSummariseThem(int rows) {
    double[] targets =
        new Random(rows)
            .doubles(rows)
            .map(value -> value < 0.1 && rows > 1200 ? NaN : value)
            .toArray();
    RowHistory history = new RowHistory();
    for (int row = 0; row < rows; row++) {
      history.add(new PredictedRow(row, "t" + row, targets[row], 2, NaN, NaN, NaN));
    }

    assertThat(history.spans()).hasSizeBetween(Math.min(rows, 300), 600);
    int next = 0;
    for (Span span : history.spans()) {
      int end = (int) Math.min(rows, next + history.spans().getFirst().rows());
      double[] present =
          Arrays.stream(targets, next, end).filter(Double::isFinite).sorted().toArray();
      assertThat(span.firstTime()).isEqualTo("t" + next);
      assertThat(span.lastRow()).isEqualTo(end - 1);
      assertThat(span.lowestTarget()).isEqualTo(present[0]);
      assertThat(span.highestTarget()).isEqualTo(present[present.length - 1]);
      assertThat(span.squaredError.value())
          .isCloseTo(
              Arrays.stream(present).map(y -> (y - 2) * (y - 2)).average().orElseThrow(),
              within(1e-12));
      next = end;
    }
    assertThat(next).isEqualTo(rows);
    assertThat(history.recent().getFirst().firstRow()).isEqualTo(Math.max(0, rows - 150));
  }

  @ParameterizedTest
  @CsvSource({"3, 1, 1", "3, 300, 300", "3, 301, 151", "3, 100000, 197", "100000000, 100000, 8"})
  void snapshotsAreEvenlySpacedAndEndWithThePresent(int weightCount, int rows, int expected) {
    double[] weight = new double[1];
    WeightHistory history = new WeightHistory(weightCount, weight::clone);
    for (int row = 0; row < rows; row++) {
      weight[0] = row;
      history.afterRow(row);
    }

    List<WeightHistory.Snapshot> snapshots = history.upToNow();
    assertThat(snapshots).hasSize(expected);
    assertThat(snapshots.getLast().weights).containsExactly(rows - 1);
    for (int i = 0; i < expected - 1; i++) {
      assertThat(snapshots.get(i).row).isEqualTo(i * snapshots.get(1).row);
      assertThat(snapshots.get(i).weights).containsExactly((double) snapshots.get(i).row);
    }
  }
}

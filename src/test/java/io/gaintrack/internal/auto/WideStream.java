package io.gaintrack.internal.auto;

import io.gaintrack.testing.SharedData;
import io.gaintrack.track.Forecast;
import io.gaintrack.track.Tracker;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** The wide public streams, each with the {@link ExactKalman#best} RMSE on it. */
enum WideStream {
  SOIL("soil-spectra", "Nt", 0, 0.626),
  BIKES("bike-hours", "cnt", 168, 41.12),
  ROADS("road-speed", "s773869", 12, 3.734),
  TAXIS("taxi-trips", "z8_z8", 24, 17.28);

  final int lags;
  final double exact;
  private final String file;
  private final String target;

  WideStream(String file, String target, int lags, double exact) {
    this.file = file;
    this.target = target;
    this.lags = lags;
    this.exact = exact;
  }

  /** auto's RMSE over the last three quarters, as {@code track --lags} runs it. */
  double rmse(int withLags) throws IOException {
    var bytes =
        new GZIPInputStream(Files.newInputStream(SharedData.path("wide/" + file + ".csv.gz")));
    try (var lines = new BufferedReader(new InputStreamReader(bytes, StandardCharsets.UTF_8))) {
      List<String> features = new ArrayList<>(List.of(lines.readLine().split(",", -1)));
      int column = features.indexOf(target);
      features.remove(column);
      try (var tracker = Tracker.builder(target, features).lags(withLags).build()) {
        return ExactKalman.score(
            lines
                .lines()
                .map(
                    line ->
                        Arrays.stream(line.split(",", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                .mapToDouble(cells -> error(tracker, cells, column))
                .filter(error -> !Double.isNaN(error))
                .toArray());
      }
    }
  }

  private static double error(Tracker tracker, double[] cells, int column) {
    double[] x =
        IntStream.range(0, cells.length)
            .filter(i -> i != column)
            .mapToDouble(i -> cells[i])
            .toArray();
    Forecast forecast = tracker.update(x, cells[column]);
    return cells[column] - forecast.value();
  }
}

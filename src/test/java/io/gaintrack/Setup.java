package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Trait;
import io.gaintrack.testing.DriftingStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One algorithm on one back end in one precision. */
record Setup(Algorithm algorithm, Backend backend, Precision precision) {
  /** Every algorithm of the catalog, at its defaults, in every way that it can run. */
  static Stream<Setup> all() {
    var setups = new ArrayList<Setup>();
    for (String name : Algorithm.names()) {
      var algorithm = Algorithm.of(name, Map.of());
      for (Backend backend : List.of(Backend.SCALAR, Backend.SIMD)) {
        setups.add(new Setup(algorithm, backend, Precision.DOUBLE));
        if (Catalog.get(name).has(Trait.FLOAT32)) {
          setups.add(new Setup(algorithm, backend, Precision.FLOAT));
        }
      }
    }
    return setups.stream();
  }

  Estimator create(int n) {
    return Estimator.create(algorithm, n, backend, precision);
  }

  static double[] feed(Estimator filter, DriftingStream data) {
    return feed(filter, data, 0, data.steps());
  }

  static double[] feed(Estimator filter, DriftingStream data, int from, int to) {
    return IntStream.range(from, to)
        .mapToDouble(t -> filter.update(data.x()[t], data.y()[t]))
        .toArray();
  }

  /** The whole state, as checkpoint bytes. */
  static byte[] state(Estimator filter) throws IOException {
    var bytes = new ByteArrayOutputStream();
    filter.writeTo(bytes);
    return bytes.toByteArray();
  }

  /** The largest difference, relative to the largest expected value. */
  static double relativeError(double[] actual, double[] expected) {
    assertThat(actual).hasSameSizeAs(expected);
    double difference = 0;
    double scale = Double.MIN_NORMAL;
    for (int i = 0; i < expected.length; i++) {
      difference = Math.max(difference, Math.abs(actual[i] - expected[i]));
      scale = Math.max(scale, Math.abs(expected[i]));
    }
    return difference / scale;
  }

  @Override
  public String toString() {
    return algorithm.name() + " " + backend + " " + precision;
  }
}

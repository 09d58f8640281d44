package io.gaintrack;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The one list of algorithms. The defaults suit the problem in Sutton's paper. */
final class Catalog {
  private static final Map<String, Function<Parameters, Definition>> BY_NAME =
      new LinkedHashMap<>();

  static {
    BY_NAME.put("lms", p -> new Lms(p.one("mu", 1), p.noise()));
    BY_NAME.put("nlms", p -> new Nlms(p.one("mu", 1), p.noise()));
    BY_NAME.put("ls", p -> new LeastSquares(p.one("lambda", 0.25), p.noise()));
    BY_NAME.put("kalman", Kalman::from);
    BY_NAME.put("k1", p -> new K1(p.one("mu", 0.001), p.noise()));
    BY_NAME.put("k2", p -> new K2(p.one("mu", 0.01), p.noise()));
    BY_NAME.put("idbd", p -> new Idbd(p.one("mu", 0.0002)));
    BY_NAME.put("rls", Rls::from);
    BY_NAME.put("autostep", p -> new Autostep(p.one("mu", 0.01)));
    BY_NAME.put("auto-k1", p -> new AutoK1());
    BY_NAME.put("auto-kalman", p -> new AutoKalman());
    BY_NAME.put("auto", p -> new Auto());
  }

  private Catalog() {}

  static List<String> names() {
    return List.copyOf(BY_NAME.keySet());
  }

  static Definition create(String name, Map<String, List<Double>> values) {
    var factory = BY_NAME.get(name);
    if (factory == null) {
      throw new IllegalArgumentException(
          "unknown algorithm '" + name + "'; choose from " + String.join(", ", names()));
    }
    var parameters = new Parameters(name, values);
    Definition algorithm = factory.apply(parameters);
    parameters.refuseUnread();
    return algorithm;
  }
}

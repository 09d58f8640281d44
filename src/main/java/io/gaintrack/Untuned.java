package io.gaintrack;

import java.util.List;
import java.util.Map;

/** An algorithm with no parameters, which fails only where squares overflow. */
interface Untuned extends Definition {
  @Override
  default Map<String, List<Double>> parameters() {
    return Map.of();
  }

  @Override
  default String remedy() {
    return "a value is too large to compute with; remove it, or use larger units";
  }
}

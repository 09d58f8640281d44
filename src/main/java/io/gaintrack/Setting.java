package io.gaintrack;

import io.gaintrack.internal.spec.Catalog;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The one kind of {@link Algorithm}. Java keeps it here, beside the interface that is sealed. */
record Setting(String name, Map<String, List<Double>> parameters) implements Algorithm {
  Setting {
    parameters = Collections.unmodifiableMap(Catalog.get(name).complete(parameters));
  }

  @Override
  public String toString() {
    return name + " " + parameters;
  }
}

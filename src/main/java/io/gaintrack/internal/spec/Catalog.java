package io.gaintrack.internal.spec;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The one list of algorithms. The defaults suit the problem in Sutton's paper. */
public final class Catalog {
  static final List<Definition> ALL =
      new CopyOnWriteArrayList<>(
          List.of(
              new Lms(),
              new Nlms(),
              new LeastSquares(),
              new Kalman(),
              new K1(),
              new K2(),
              new Idbd(),
              new Rls(),
              new LowRank(),
              new Autostep(),
              new AutoK1(),
              new AutoKalman(),
              new Auto()));

  private Catalog() {}

  public static List<Definition> all() {
    return List.copyOf(ALL);
  }

  /** The names of all algorithms, or of those with these traits. */
  public static List<String> names(Trait... traits) {
    return ALL.stream()
        .filter(each -> Arrays.stream(traits).allMatch(each::has))
        .map(Definition::name)
        .toList();
  }

  /** The names of the algorithms that take row weights. */
  public static List<String> weighingRows() {
    return ALL.stream().filter(Definition::weighsRows).map(Definition::name).toList();
  }

  public static Definition get(String name) {
    for (Definition definition : ALL) {
      if (definition.name().equals(name)) {
        return definition;
      }
    }
    throw new IllegalArgumentException(
        "unknown algorithm '" + name + "'; choose from " + String.join(", ", names()));
  }

  /** Refuses an algorithm that has no OpenCL kernel. */
  public static void requireOpenCl(String name) {
    if (!get(name).has(Trait.OPENCL)) {
      throw new IllegalArgumentException(
          "the opencl back end runs %s; %s needs simd or scalar"
              .formatted(String.join(", ", names(Trait.OPENCL)), name));
    }
  }
}

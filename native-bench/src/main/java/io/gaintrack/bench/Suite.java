package io.gaintrack.bench;

import java.util.List;

/** A group of comparisons that makes one table. */
interface Suite {
  String title();

  List<Comparison> comparisons();

  /** Throws unless the baselines compute what gaintrack does. */
  default void checkBaselines() {}
}

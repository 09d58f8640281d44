package io.gaintrack.bench;

import java.io.IOException;
import java.util.List;

/** A group of comparisons that makes one table. */
interface Suite {
  String title();

  List<Comparison> comparisons();

  /** Throws unless the baselines compute what gaintrack does. */
  default void checkBaselines() {}

  /** Markdown on what is not a speed, to follow the tables. */
  default String appendix() throws IOException {
    return "";
  }
}

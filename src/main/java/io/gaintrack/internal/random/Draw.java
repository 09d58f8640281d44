package io.gaintrack.internal.random;

/**
 * The two sets of standard normals that each step of a replication draws.
 *
 * <p>A set of c normals takes Q = ⌈c/4⌉ Philox blocks. Block q has the counter (q, low half of the
 * step, replication, {@link #tag}) and the seed as its key. Box–Muller turns its words 0 and 2 into
 * normals q and 2Q + q, and words 1 and 3 into normals Q + q and 3Q + q. Every back end follows
 * this, and a change would alter every seeded result.
 */
enum Draw {
  /** The inputs x. */
  INPUTS(0),

  /** The noise in y, then the step of each drifting weight. */
  DISTURBANCES(1);

  private final int id;

  Draw(int id) {
    this.id = id;
  }

  /** The counter's last word. */
  int tag(long step) {
    return (int) (step >>> Integer.SIZE) << 1 | id;
  }

  static int blocks(int normals) {
    return Math.ceilDiv(normals, Philox.WORDS);
  }
}

package io.gaintrack.internal.random;

/** Draws the normals of one replication. */
interface Normals {
  /** Fills {@code out} with the set that {@link Draw} defines for its length. */
  void fill(Draw draw, long step, int replication, double[] out);
}

package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.matrix.PanelKernels.COLUMN_BYTES;
import static io.gaintrack.internal.matrix.PanelKernels.HEIGHT;
import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.RealF64.BYTES;

/**
 * Where a {@link BlockedCovariance} keeps its numbers, in bytes. The triangle is cut into panels of
 * rows, each stored column by column up to the end of its square on the diagonal.
 *
 * @param count the number of panels
 * @param top the rows of padding in the first panel, which is the narrowest
 * @param depth the most downdates that are held back
 */
record Panels(int count, int top, int depth) {
  /**
   * The panels in a band. Mirror images are summed band by band, so that a tile's rows stay in the
   * first-level cache while the columns under a panel pass them.
   */
  static final int BAND = 512 / HEIGHT;

  /** The rows from whose products the earlier downdates are taken together. Whole tiles. */
  static final int GROUP = 4;

  /** The panels in a task. They share what they read of the rows, in the second-level cache. */
  static final int SPAN = 128 / HEIGHT;

  static Panels of(int n) {
    int width = Math.ceilDiv(n, COUNT) * COUNT;
    // A deeper block reads P less often, but each row pays for the downdates that it holds.
    int depth = n < 768 ? 32 : n < 2048 ? 64 : 128;
    return new Panels(Math.ceilDiv(width, HEIGHT), Math.floorMod(-width, HEIGHT), depth);
  }

  /** A group that starts at the last slot runs past it. */
  int slots() {
    return depth + GROUP - 1;
  }

  /** The length of a vector with its padding. Element i is number {@code top + i}. */
  int length() {
    return count * HEIGHT;
  }

  /** The panel after the band that holds this one. */
  int bandEnd(int panel) {
    return count - (count - 1 - panel) / BAND * BAND;
  }

  int tasks() {
    return Math.ceilDiv(count, SPAN);
  }

  int columns(int panel) {
    return (panel + 1) * HEIGHT - top;
  }

  long start(long panel) {
    return COLUMN_BYTES * (panel * (panel + 1) * (HEIGHT / 2) - panel * top);
  }

  /** A panel's part of a vector in V, which has panels too, and a column for each slot. */
  long held(int panel, int slot) {
    return ((long) panel * slots() + slot) * COLUMN_BYTES;
  }

  /** Element i of a vector in V. */
  long heldElement(int i, int slot) {
    return held((top + i) / HEIGHT, slot) + (top + i) % HEIGHT * BYTES;
  }

  /**
   * A row that waits in a slot. The gap keeps rows of 2ᵏ numbers out of each other's cache sets.
   */
  long row(int slot) {
    return slot * (count + 1L) * COLUMN_BYTES;
  }
}

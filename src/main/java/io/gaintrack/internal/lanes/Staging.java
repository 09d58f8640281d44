package io.gaintrack.internal.lanes;

/** Moves a group's share of a batch into a tile, and its errors back out. */
interface Staging {
  void load(Batch batch, long firstStep, int steps, int firstFilter, Tile tile);

  void storeErrors(Batch batch, long firstStep, int steps, int firstFilter, Tile tile);
}

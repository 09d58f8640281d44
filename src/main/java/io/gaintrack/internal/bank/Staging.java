package io.gaintrack.internal.bank;

/** Moves a group's share of a batch into a tile, and its errors back out. */
interface Staging {
  Tile tile();

  void load(Batch batch, long firstStep, int steps, int firstFilter);

  void storeErrors(Batch batch, long firstStep, int steps, int firstFilter);
}

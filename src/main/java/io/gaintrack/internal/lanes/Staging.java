package io.gaintrack.internal.lanes;

/** Moves some groups' share of a batch into their tiles, and their errors back out. */
interface Staging {
  void load(Batch batch, long firstStep, int steps, int firstFilter, Tile[] tiles, int groups);

  void storeErrors(
      Batch batch, long firstStep, int steps, int firstFilter, Tile[] tiles, int groups);
}

package io.gaintrack.internal.simulation;

/** Cuts a run into the blocks of its learning curve, with a cut where the warm-up ends. */
public final class Blocks {
  private static final int MOST = 100;

  private final long[] cuts;
  private final int firstMeasured;

  public Blocks(long steps, long warmup) {
    long measured = steps - warmup;
    int count = (int) Math.min(MOST, steps);
    firstMeasured = warmup == 0 ? 0 : Math.clamp(count * warmup / steps, 1, count - 1);
    int after = (int) Math.min(count - firstMeasured, measured);
    cuts = new long[firstMeasured + after + 1];
    for (int block = 0; block < firstMeasured; block++) {
      cuts[block] = warmup * block / firstMeasured;
    }
    for (int block = 0; block <= after; block++) {
      cuts[firstMeasured + block] = warmup + measured * block / after;
    }
  }

  public int count() {
    return cuts.length - 1;
  }

  long steps() {
    return cuts[count()];
  }

  /** The first block after the warm-up. */
  int firstMeasured() {
    return firstMeasured;
  }

  public long from(int block) {
    return cuts[block];
  }

  public long to(int block) {
    return cuts[block + 1];
  }
}

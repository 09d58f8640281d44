package io.gaintrack.experiment;

/** Cuts a run into the blocks of its learning curve, with a cut where the warm-up ends. */
final class Blocks {
  private static final int MOST = 100;

  private final long[] cuts;
  private final int firstMeasured;

  Blocks(Problem problem) {
    long warmup = problem.warmup();
    long measured = problem.steps() - warmup;
    int count = (int) Math.min(MOST, problem.steps());
    firstMeasured = warmup == 0 ? 0 : Math.clamp(count * warmup / problem.steps(), 1, count - 1);
    int after = (int) Math.min(count - firstMeasured, measured);
    cuts = new long[firstMeasured + after + 1];
    for (int block = 0; block < firstMeasured; block++) {
      cuts[block] = warmup * block / firstMeasured;
    }
    for (int block = 0; block <= after; block++) {
      cuts[firstMeasured + block] = warmup + measured * block / after;
    }
  }

  int count() {
    return cuts.length - 1;
  }

  /** The first block after the warm-up. */
  int firstMeasured() {
    return firstMeasured;
  }

  long from(int block) {
    return cuts[block];
  }

  long to(int block) {
    return cuts[block + 1];
  }
}

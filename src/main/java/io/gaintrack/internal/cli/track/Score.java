package io.gaintrack.internal.cli.track;

/** One-step-ahead errors over all rows, and without the first, when nothing had been learned. */
public final class Score {
  private final long settling;
  private final Errors all = new Errors();
  private final Errors settled = new Errors();

  Score(long settling) {
    this.settling = settling;
  }

  void add(double error) {
    if (all.count() >= settling) {
      settled.add(error);
    }
    all.add(error);
  }

  /** The number of first rows that {@link #settled} leaves out. */
  public long settling() {
    return settling;
  }

  public Errors all() {
    return all;
  }

  public Errors settled() {
    return settled;
  }

  /** The errors to judge by: the settled ones, once they are the greater part. */
  public Errors telling() {
    return settled.count() >= settling ? settled : all;
  }
}

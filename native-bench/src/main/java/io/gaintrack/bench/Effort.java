package io.gaintrack.bench;

/** How long a run takes, and so which rows it has. */
public enum Effort {
  /** Shows that everything runs; its figures mean nothing. */
  SMOKE(1, 0, 1, 20),
  /** The headline rows, in under three minutes. */
  QUICK(1, 13, 6, 100),
  FULL(3, 16, 8, 100);

  /** Passes over the cases, so that a noisy spell does not fall on one side of a ratio. */
  final int rounds;

  final int warmups;
  final int iterations;
  final int millis;

  Effort(int rounds, int warmups, int iterations, int millis) {
    this.rounds = rounds;
    this.warmups = warmups;
    this.iterations = iterations;
    this.millis = millis;
  }
}

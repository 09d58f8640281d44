package io.gaintrack.bench;

/** How long a run takes, and so which rows it has. */
enum Effort {
  /** Shows that everything runs; its figures mean nothing. */
  SMOKE(1, 0, 1, 20),
  /** The headline rows, in under three minutes. */
  QUICK(1, 5, 5, 140),
  FULL(2, 6, 6, 200);

  final int forks;
  final int warmups;
  final int iterations;
  final int millis;

  Effort(int forks, int warmups, int iterations, int millis) {
    this.forks = forks;
    this.warmups = warmups;
    this.iterations = iterations;
    this.millis = millis;
  }
}

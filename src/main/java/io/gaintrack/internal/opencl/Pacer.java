package io.gaintrack.internal.opencl;

/** Sizes launches to take under about 100 ms: a display's watchdog kills a kernel after 2 s. */
final class Pacer {
  private static final long TARGET_NANOS = 60_000_000;

  /** Weight updates that the slowest device does in that time. */
  private static final long FIRST_WORK = 1 << 20;

  private final int capacity;
  private int steps;

  /**
   * Starts with a short launch.
   *
   * @param capacity the most steps that the buffers hold
   * @param work the weight updates in one step
   */
  Pacer(int capacity, long work) {
    this.capacity = capacity;
    steps = Math.clamp(FIRST_WORK / work, 1, capacity);
  }

  /** The steps for the next launch. */
  int next(long remaining) {
    return (int) Math.min(steps, remaining);
  }

  /** Learns from a launch. Growth is bounded, in case a short one was misleadingly quick. */
  void record(int taken, long nanos) {
    long fitting = TARGET_NANOS * taken / Math.max(nanos, 1);
    if (taken == steps || nanos > TARGET_NANOS) {
      steps = Math.clamp(Math.min(fitting, 4L * taken), 1, capacity);
    }
  }
}

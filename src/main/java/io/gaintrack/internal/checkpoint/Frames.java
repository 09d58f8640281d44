package io.gaintrack.internal.checkpoint;

/** The constants of the container format. */
final class Frames {
  /** "\x89GAINTR\n": the first and last bytes expose a transfer in text mode. */
  static final long MAGIC = 0x894741494E54520AL;

  static final int VERSION = 2;
  static final int MAX_PAYLOAD = 1 << 16;

  private Frames() {}
}

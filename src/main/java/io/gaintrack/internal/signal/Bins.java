package io.gaintrack.internal.signal;

/**
 * The loops over the bins. Arguments are offsets into {@link Spectra}. No loop fuses a multiply
 * with an add, so that every back end and vector width gives the same bits.
 */
interface Bins {
  /** The share of the newest block in S. */
  float NOISE_RATE = 0.25f;

  /** Keeps S, and so D, above zero and clear of the slow subnormal numbers. */
  float TINY = 1e-25f;

  /** The coefficients of {@link #learn}. */
  final class Update {
    float traceKept;
    float coherenceKept;
    float inflation = 1;
    float learned;
    float drift;
    float floor;
    float trend;
    float ceiling = 1;
  }

  /** Adds one partition's WX to the echo, HX to its trace, and P|X|² to the doubt. */
  void predict(long input, long partition);

  /** Ŷ ← gain·e^(−iω·advance)·Ŷ, to second order in the advance. Sets the echo's slope. */
  void move(float advance, float gain);

  /** Puts |V|² in the plane of the precision, and adds it to sum 0. */
  void power(long spectrum);

  /**
   * Moves S towards the power in the plane of the precision. With D = doubtShare·doubt +
   * noiseShare·S + floor, it divides the error by D, and sets the precision to doubtShare/D.
   */
  void weigh(float doubtShare, float noiseShare, float floor);

  /** Adds Re(V̄·error), its square, and |V|²·precision to the three sums. */
  void correlate(long spectrum);

  /**
   * Updates one partition, with the pull u = X̄·error and the gain g = P|X|²·precision:
   *
   * <pre>
   * W += P·u
   * H ← traceKept·(1 − g/2)·H + P·u
   * C ← coherenceKept·C + u/(|Re u| + |Im u|)
   * P ← min(ceiling, (inflation − learned·g)·P + drift·|W|² + floor + trend·|H|²)
   * </pre>
   */
  void learn(long input, long partition, Update update);

  /** Fills a plane with the sums of the kernel times the floats around each one at {@code from}. */
  void interpolate(long from, float[] kernel, long to);
}

package io.gaintrack.internal.signal;

import java.io.IOException;

/**
 * Brings one signal into the range of float32, and flattens its spectrum. Speech and music have
 * their power in the low bins, from where it would leak into all the others. Inputs and target are
 * filtered alike, so the response between them stays the same.
 */
final class Conditioner {
  /** Each sample loses this share of the one before. */
  static final double EMPHASIS = 0.8;

  /** 60 dB. What was learned so far below a signal's level is worthless, and may be huge. */
  private static final double LEAP = 1e3;

  /** In units. Between these, products of four samples stay normal numbers, or are zero. */
  private static final double LARGEST = 1e9;

  private static final double SMALLEST = 1e-12;

  /** A level is a stray spike once the signal has been far below it this many times as long. */
  private static final int PATIENCE = 64;

  /** The latest block, in units and emphasised. */
  final float[] samples;

  private double unit;
  private double loudest;
  private double patienceLeft;
  private double previous;
  private double energy;

  Conditioner(int block) {
    samples = new float[block];
  }

  /** Takes a block. Returns whether the unit changed, which voids all that was learned in it. */
  boolean take(double[] block) {
    double peak = 0;
    for (double sample : block) {
      double size = Math.abs(sample);
      peak = size > peak ? size : peak;
    }
    boolean changed = peak >= Double.MIN_NORMAL && chooseUnit(peak);
    double scale = scale();
    double before = previous;
    double squares = 0;
    for (int i = 0; i < samples.length; i++) {
      double sample = block[i] * scale;
      double emphasised = sample - EMPHASIS * before;
      emphasised = Math.abs(emphasised) < SMALLEST ? 0 : emphasised;
      samples[i] = (float) emphasised;
      squares += emphasised * emphasised;
      before = sample;
    }
    previous = before;
    energy = squares;
    return changed;
  }

  private boolean chooseUnit(double peak) {
    patienceLeft += peak < loudest / LEAP ? -1 : PATIENCE;
    if (peak / LEAP <= loudest && peak / LARGEST <= unit && patienceLeft >= 0) {
      loudest = Math.max(loudest, peak);
      return false;
    }
    unit = peak;
    loudest = peak;
    patienceLeft = PATIENCE;
    previous = 0;
    return true;
  }

  /** The size of a sample that is 1 inside the filter; 0 while the signal has only been silent. */
  double unit() {
    return unit;
  }

  /** What takes a sample into units. */
  double scale() {
    return unit == 0 ? 0 : 1 / unit;
  }

  /** The sum of the squares of {@link #samples}. */
  double energy() {
    return energy;
  }

  boolean isSilent() {
    return energy == 0;
  }

  void transfer(Transfer state) throws IOException {
    unit = state.value(unit);
    loudest = state.value(loudest);
    patienceLeft = state.value(patienceLeft);
    previous = state.value(previous);
  }
}

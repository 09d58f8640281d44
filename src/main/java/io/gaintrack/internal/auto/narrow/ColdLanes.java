package io.gaintrack.internal.auto.narrow;

import java.lang.foreign.MemorySegment;
import java.util.function.Supplier;

/**
 * Scalar lanes until this JVM has done enough work to pay for compiling the SIMD ones, which are
 * far slower until then. Both give the same bits.
 */
final class ColdLanes implements Lanes {
  /** The command line asks for this, since it mostly runs once on a small file. */
  static final boolean WANTED = Boolean.getBoolean("gaintrack.shortRuns");

  /** The matrix entries that scalar code handles in about the time that compiling takes. */
  private static final long BREAK_EVEN = 20_000_000;

  /** A race between threads can only delay the change. */
  private static long entriesSoFar;

  private final Supplier<Lanes> simd;
  private Lanes current;

  ColdLanes(int count, Supplier<Lanes> simd) {
    this.simd = simd;
    current = new ScalarLanes(count);
  }

  private static boolean hasPaid(long entries) {
    entriesSoFar += entries;
    return entriesSoFar > BREAK_EVEN;
  }

  @Override
  public int count() {
    return current.count();
  }

  @Override
  public void dot(MemorySegment block, double[] z, double[] out) {
    current.dot(block, z, out);
  }

  @Override
  public void combine(
      MemorySegment to,
      long toRow,
      double[] a,
      MemorySegment from,
      long fromRow,
      double[] b,
      int rows) {
    current.combine(to, toRow, a, from, fromRow, b, rows);
  }

  @Override
  public void multiply(MemorySegment p, double[] z, MemorySegment g) {
    if (current instanceof ScalarLanes && hasPaid((long) count() * z.length * z.length)) {
      current = simd.get();
    }
    current.multiply(p, z, g);
  }

  @Override
  public void downdate(MemorySegment p, int size, MemorySegment g, double[] a, double[] growth) {
    current.downdate(p, size, g, a, growth);
  }

  @Override
  public void addDiagonal(MemorySegment p, MemorySegment q, double[] scale) {
    current.addDiagonal(p, q, scale);
  }
}

package io.gaintrack.internal.random;

import static io.gaintrack.internal.random.Philox.LOW_WORD;
import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.LongStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The normals of {@link ScalarNormals} to within 10⁻¹³, a Philox block in each lane. The logarithm,
 * sine and cosine are Chebyshev interpolants, since the JDK's change their bits once compiled.
 */
final class VectorNormals implements Normals {
  private static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);
  private static final long[] LANE_INDEX = LongStream.range(0, COUNT).toArray();

  /** With these bits set, a small integer reads as the double 2⁵² + itself. */
  private static final long INTEGER_BITS = Double.doubleToRawLongBits(0x1p52);

  private static final long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));
  private static final double TWO_LN_2 = 2 * Math.log(2);

  // −2 ln m = s·Σ Lₖs²ᵏ, for s = (m − 1)/(m + 1) and √½ ≤ m < √2
  private static final double L0 = -4.000000000000001;
  private static final double L1 = -1.3333333333310584;
  private static final double L2 = -0.8000000012348323;
  private static final double L3 = -0.5714283204221534;
  private static final double L4 = -0.4444686909503581;
  private static final double L5 = -0.3624386886243043;
  private static final double L6 = -0.33675319941360976;

  // sin πr = r·Σ Sₖr²ᵏ, for |r| ≤ ½
  private static final double S0 = 3.1415926535897927;
  private static final double S1 = -5.1677127800497855;
  private static final double S2 = 2.5501640398618677;
  private static final double S3 = -0.599264528825224;
  private static final double S4 = 0.08214587881631043;
  private static final double S5 = -0.0073703643265304155;
  private static final double S6 = 0.0004659870158043378;
  private static final double S7 = -2.113362735205297e-05;

  // cos πr = Σ Cₖr²ᵏ
  private static final double C0 = 0.9999999999999981;
  private static final double C1 = -4.934802200543686;
  private static final double C2 = 4.058712126333295;
  private static final double C3 = -1.3352627661817635;
  private static final double C4 = 0.23533058831317874;
  private static final double C5 = -0.025806531975921563;
  private static final double C6 = 0.0019278700526981333;
  private static final double C7 = -0.0001004164642205389;

  /** Vectors of blocks that {@link #fill} works on at once; they stay in the first-level cache. */
  private static final int RUN = 32;

  private final long[] keys = new long[2 * Philox.ROUNDS];
  private final MemorySegment scratch;

  VectorNormals(long seed, Arena arena) {
    for (int round = 0; round < Philox.ROUNDS; round++) {
      keys[2 * round] = Philox.key0(seed, round);
      keys[2 * round + 1] = Philox.key1(seed, round);
    }
    scratch = arena.allocate(Philox.WORDS * RUN * STRIDE, STRIDE);
  }

  @Override
  public void fill(Draw draw, long step, int replication, double[] out) {
    int blocks = Draw.blocks(out.length);
    for (int first = 0; first < blocks; first += RUN * COUNT) {
      int count = Math.min(RUN * COUNT, blocks - first);
      int vectors = Math.ceilDiv(count, COUNT);
      long plane = vectors * STRIDE;
      for (int v = 0; v < vectors; v++) {
        scramble(first + v * COUNT, 1, step, replication, draw, scratch, v * STRIDE, plane);
      }
      toRadii(scratch, 0, 2 * plane);
      rotate(scratch, 0, 2 * plane);
      for (int word = 0; word < Philox.WORDS; word++) {
        int start = word * blocks + first;
        int length = Math.min(count, out.length - start);
        if (length > 0) {
          MemorySegment.copy(scratch, RealF64.LAYOUT, word * plane, out, start, length);
        }
      }
    }
  }

  /**
   * Writes a set of normals as one vector each, whose lanes are consecutive replications. It writes
   * up to three vectors more, to complete the last block.
   */
  void fillLanes(Draw draw, long step, int replication, int count, MemorySegment out, long at) {
    int blocks = Draw.blocks(count);
    long plane = blocks * STRIDE;
    for (int block = 0; block < blocks; block++) {
      scramble(block, 0, step, replication, draw, out, at + block * STRIDE, plane);
    }
    toRadii(out, at, 2 * plane);
    rotate(out, at, 2 * plane);
  }

  /**
   * Writes the four words of a vector of Philox blocks, {@code plane} bytes apart. A word is the
   * low half of its lane; the high half is junk.
   *
   * @param blockStep 1 if the lanes are consecutive blocks, 0 if consecutive replications
   */
  private void scramble(
      int block,
      int blockStep,
      long step,
      int replication,
      Draw draw,
      MemorySegment out,
      long at,
      long plane) {
    out = offHeap(out);
    LongVector lane = LongVector.fromArray(LONGS, LANE_INDEX, 0);
    LongVector word0 = lane.and(-blockStep).add(block);
    LongVector word1 = LongVector.broadcast(LONGS, step);
    LongVector word2 = lane.and(blockStep - 1L).add(replication);
    LongVector word3 = LongVector.broadcast(LONGS, draw.tag(step));
    // C2 uses the fast 32 × 32 → 64 multiply when it sees both factors masked.
    LongVector multiplier0 = LongVector.broadcast(LONGS, Philox.MULTIPLIER_0).and(LOW_WORD);
    LongVector multiplier1 = LongVector.broadcast(LONGS, Philox.MULTIPLIER_1).and(LOW_WORD);
    for (int round = 0; round < Philox.ROUNDS; round++) {
      LongVector product0 = word0.and(LOW_WORD).mul(multiplier0);
      LongVector product1 = word2.and(LOW_WORD).mul(multiplier1);
      word0 = word1.lanewise(XOR, keys[2 * round]).lanewise(XOR, product1.lanewise(LSHR, 32));
      word2 = word3.lanewise(XOR, keys[2 * round + 1]).lanewise(XOR, product0.lanewise(LSHR, 32));
      word1 = product1;
      word3 = product0;
    }
    word0.intoMemorySegment(out, at, ORDER);
    word1.intoMemorySegment(out, at + plane, ORDER);
    word2.intoMemorySegment(out, at + 2 * plane, ORDER);
    word3.intoMemorySegment(out, at + 3 * plane, ORDER);
  }

  /** Replaces each word w by √(−2 ln u), where u = (w + ½)/2³². */
  private static void toRadii(MemorySegment data, long at, long bytes) {
    data = offHeap(data);
    for (long i = at; i < at + bytes; i += STRIDE) {
      LongVector word = LongVector.fromMemorySegment(LONGS, data, i, ORDER).and(LOW_WORD);
      // 2³²u = m·2^e
      LongVector bits =
          word.or(INTEGER_BITS).viewAsFloatingLanes().sub(0x1p52 - 0.5).viewAsIntegralLanes();
      LongVector e = bits.sub(ROOT_HALF_BITS).lanewise(ASHR, RealF64.FRACTION_BITS);
      DoubleVector m = bits.sub(e.lanewise(LSHL, RealF64.FRACTION_BITS)).viewAsFloatingLanes();
      DoubleVector halvings =
          LongVector.broadcast(LONGS, INTEGER_BITS + 32).sub(e).viewAsFloatingLanes().sub(0x1p52);
      DoubleVector s = m.sub(1).div(m.add(1));
      DoubleVector s2 = s.mul(s);
      DoubleVector series = s2.fma(L6, L5).fma(s2, broadcast(SPECIES, L4));
      series = series.fma(s2, broadcast(SPECIES, L3)).fma(s2, broadcast(SPECIES, L2));
      series = series.fma(s2, broadcast(SPECIES, L1)).fma(s2, broadcast(SPECIES, L0));
      series.fma(s, halvings.mul(TWO_LN_2)).sqrt().intoMemorySegment(data, i, ORDER);
    }
  }

  /** Replaces radii, and the angle words that follow them, by the cosine and sine parts. */
  private static void rotate(MemorySegment data, long at, long bytes) {
    data = offHeap(data);
    for (long i = at; i < at + bytes; i += STRIDE) {
      LongVector word = LongVector.fromMemorySegment(LONGS, data, i + bytes, ORDER);
      // The top bit is half a turn, which negates the radius. The rest is an angle πr, |r| < ½.
      DoubleVector radius =
          LongVector.fromMemorySegment(LONGS, data, i, ORDER)
              .or(word.lanewise(LSHL, 32).and(Long.MIN_VALUE))
              .viewAsFloatingLanes();
      DoubleVector rest = word.and(Integer.MAX_VALUE).or(INTEGER_BITS).viewAsFloatingLanes();
      DoubleVector r = rest.sub(0x1p52 + 0x1p30).fma(0x1p-31, 0x1p-32);
      DoubleVector r2 = r.mul(r);
      DoubleVector sine = r2.fma(S7, S6).fma(r2, broadcast(SPECIES, S5));
      DoubleVector cosine = r2.fma(C7, C6).fma(r2, broadcast(SPECIES, C5));
      sine = sine.fma(r2, broadcast(SPECIES, S4)).fma(r2, broadcast(SPECIES, S3));
      cosine = cosine.fma(r2, broadcast(SPECIES, C4)).fma(r2, broadcast(SPECIES, C3));
      sine = sine.fma(r2, broadcast(SPECIES, S2)).fma(r2, broadcast(SPECIES, S1));
      cosine = cosine.fma(r2, broadcast(SPECIES, C2)).fma(r2, broadcast(SPECIES, C1));
      sine = sine.fma(r2, broadcast(SPECIES, S0));
      cosine = cosine.fma(r2, broadcast(SPECIES, C0));
      cosine.mul(radius).intoMemorySegment(data, i, ORDER);
      sine.mul(r.mul(radius)).intoMemorySegment(data, i + bytes, ORDER);
    }
  }
}

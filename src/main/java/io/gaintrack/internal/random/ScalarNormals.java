package io.gaintrack.internal.random;

/** Philox and Box–Muller as written: the reference for the vector and OpenCL generators. */
final class ScalarNormals implements Normals {
  private final long seed;
  private final int[] words = new int[Philox.WORDS];

  ScalarNormals(long seed) {
    this.seed = seed;
  }

  @Override
  public void fill(Draw draw, long step, int replication, double[] out) {
    int blocks = Draw.blocks(out.length);
    for (int block = 0; block < blocks; block++) {
      words[0] = block;
      words[1] = (int) step;
      words[2] = replication;
      words[3] = draw.tag(step);
      Philox.scramble(seed, words);
      for (int pair = 0; pair < 2; pair++) {
        double radius = Math.sqrt(-2 * Math.log(uniform(words[pair])));
        double angle = 2 * Math.PI * (uniform(words[pair + 2]) - 0.25);
        put(out, pair * blocks + block, radius * Math.cos(angle));
        put(out, (pair + 2) * blocks + block, radius * Math.sin(angle));
      }
    }
  }

  /** The middle of one of 2³² cells of the unit interval. */
  private static double uniform(int word) {
    return (Integer.toUnsignedLong(word) + 0.5) * 0x1p-32;
  }

  private static void put(double[] out, int index, double value) {
    if (index < out.length) {
      out[index] = value;
    }
  }
}

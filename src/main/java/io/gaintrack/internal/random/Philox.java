package io.gaintrack.internal.random;

/**
 * Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011): four random words from a key and a counter.
 */
final class Philox {
  static final int ROUNDS = 10;
  static final int WORDS = 4;
  static final long MULTIPLIER_0 = 0xD2511F53L;
  static final long MULTIPLIER_1 = 0xCD9E8D57L;
  static final long LOW_WORD = 0xFFFFFFFFL;

  private static final int WEYL_0 = 0x9E3779B9;
  private static final int WEYL_1 = 0xBB67AE85;

  private Philox() {}

  /** The first key word of a round. It starts as the key's low half. */
  static int key0(long key, int round) {
    return (int) key + round * WEYL_0;
  }

  static int key1(long key, int round) {
    return (int) (key >>> Integer.SIZE) + round * WEYL_1;
  }

  /** Replaces a counter by its random words. */
  static void scramble(long key, int[] words) {
    for (int round = 0; round < ROUNDS; round++) {
      long product0 = MULTIPLIER_0 * Integer.toUnsignedLong(words[0]);
      long product1 = MULTIPLIER_1 * Integer.toUnsignedLong(words[2]);
      words[0] = (int) (product1 >>> Integer.SIZE) ^ words[1] ^ key0(key, round);
      words[1] = (int) product1;
      words[2] = (int) (product0 >>> Integer.SIZE) ^ words[3] ^ key1(key, round);
      words[3] = (int) product0;
    }
  }
}

package io.gaintrack.internal.io.formats;

import dev.hardwood.internal.reader.Page;
import io.gaintrack.internal.io.Limits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A copy of one Parquet page, in arrays that serve the next page too. The library's own would
 * outlive the young heap, and dead ones would pile up in the old.
 */
final class ParquetValues {
  /** Longer values are not copied, since a dictionary may repeat a huge one in each row. */
  private static final int MOST_BYTES_A_ROW = 128;

  private final BitSet nulls = new BitSet();

  /** A whole number, a double's bits, or where the row's bytes end. */
  private long[] words = {};

  private byte[] joined = {};
  private byte @Nullable [][] apart;
  private int size;

  void copy(Page page) {
    size = page.size();
    if (words.length < size) {
      // The pages of a column differ a little in size.
      words = new long[size + size / 8];
    }
    nulls.clear();
    for (int i = 0; i < size; i++) {
      if (page.isNull(i)) {
        nulls.set(i);
      }
    }
    switch (page) {
      case Page.LongPage longs -> System.arraycopy(longs.values(), 0, words, 0, size);
      case Page.IntPage ints -> fill(ints::get);
      case Page.BooleanPage flags -> fill(i -> flags.get(i) ? 1 : 0);
      case Page.DoublePage doubles -> fill(i -> Double.doubleToRawLongBits(doubles.get(i)));
      case Page.FloatPage floats -> fill(i -> Double.doubleToRawLongBits(floats.get(i)));
      case Page.ByteArrayPage bytes -> copyBytes(bytes.values());
    }
  }

  private void fill(IntToLongFunction word) {
    for (int i = 0; i < size; i++) {
      words[i] = word.applyAsLong(i);
    }
  }

  private void copyBytes(byte[][] values) {
    long total = 0;
    for (int i = 0; i < size; i++) {
      total += isNull(i) ? 0 : values[i].length;
      words[i] = total;
    }
    if (total > Math.min((long) MOST_BYTES_A_ROW * size, Limits.PARQUET_PAGE_BYTES)) {
      apart = values;
      return;
    }
    apart = null;
    if (joined.length < total) {
      joined = new byte[(int) (total + total / 8)];
    }
    for (int i = nulls.nextClearBit(0); i < size; i = nulls.nextClearBit(i + 1)) {
      System.arraycopy(values[i], 0, joined, (int) words[i] - values[i].length, values[i].length);
    }
  }

  int size() {
    return size;
  }

  boolean isNull(int row) {
    return nulls.get(row);
  }

  long whole(int row) {
    return words[row];
  }

  double real(int row) {
    return Double.longBitsToDouble(words[row]);
  }

  byte[] bytes(int row) {
    return apart != null
        ? apart[row]
        : Arrays.copyOfRange(joined, row == 0 ? 0 : (int) words[row - 1], (int) words[row]);
  }
}

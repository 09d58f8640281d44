package io.gaintrack.internal.cli.console;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.runtime.MemoryLimit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Some columns of a table in memory, for the methods that pass over their data many times.
 *
 * @param skipped the rows left out for a missing value
 */
public record HeldRows(List<double[]> rows, long skipped) {
  /** Checks or changes a complete row, which is the table's row of that number from 1. */
  @FunctionalInterface
  public interface Preparation {
    double[] apply(double[] row, long number);
  }

  /** An array's header, and the references to it. */
  private static final int BYTES_BESIDE_A_ROW = 32;

  /**
   * Reads the rest of the table.
   *
   * @param prepare checks or changes each complete row while the table is still on it
   */
  public static HeldRows read(Table table, int[] columns, Preparation prepare) throws IOException {
    long room = Runtime.getRuntime().maxMemory() / 2;
    long mostRows = room / (BYTES_BESIDE_A_ROW + (long) Double.BYTES * columns.length);
    List<double[]> rows = new ArrayList<>();
    long skipped = 0;
    while (table.next()) {
      double[] row = new double[columns.length];
      if (!table.numbers(columns, row)) {
        skipped++;
      } else if (rows.size() < mostRows) {
        rows.add(prepare.apply(row, rows.size() + skipped + 1));
      } else {
        throw new InputException(
            table.place(),
            "the rows up to here fill the %s that they may use; GAINTRACK_OPTS=-Xmx16g gives more"
                .formatted(MemoryLimit.describe((double) room)));
      }
    }
    if (rows.isEmpty()) {
      throw new InputException(table.name(), "no row has a value in every column that is needed");
    }
    return new HeldRows(rows, skipped);
  }
}

package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.lowrank.RowMatrix;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A {@link State} with matrices, which are stored after it in the order of their making. */
final class DenseState {
  final Workspace space;
  private final State numbers;
  private final List<RowMatrix> matrices = new ArrayList<>();

  DenseState(Workspace space) {
    this.space = space;
    numbers = new State(space);
  }

  State.Cell cell() {
    return numbers.cell();
  }

  double[] array(int length) {
    return numbers.array(length);
  }

  RowMatrix matrix(int rows, int columns) {
    matrices.add(new RowMatrix(space, rows, columns));
    return matrices.getLast();
  }

  void clear() {
    numbers.clear();
    matrices.forEach(RowMatrix::clear);
  }

  void save(CheckpointWriter out) throws IOException {
    numbers.save(out);
    for (RowMatrix matrix : matrices) {
      matrix.save(out, matrix.rows());
    }
  }

  void load(CheckpointReader in) throws IOException {
    numbers.load(in);
    for (RowMatrix matrix : matrices) {
      matrix.load(in, matrix.rows());
    }
  }

  /** Whether a loaded number is a whole one from 0 to {@code most}. */
  static boolean isCount(double value, double most) {
    return value >= 0 && value <= most && value == Math.rint(value);
  }
}

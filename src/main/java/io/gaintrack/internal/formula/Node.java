package io.gaintrack.internal.formula;

/** One entry of a formula's tape. Operands are the positions of earlier entries. */
sealed interface Node {
  record Constant(double value) implements Node {}

  record Parameter(int index) implements Node {}

  record Variable(int index) implements Node {}

  /** A function has {@code second == first}. */
  record Call(Operation operation, int first, int second) implements Node {}
}

package io.gaintrack;

/** The number format of a filter's state and arithmetic. */
public enum Precision {
  /** float64. */
  DOUBLE,

  /** float32: half the memory and about twice the speed, for the O(n) algorithms. */
  FLOAT
}

package io.gaintrack.internal.spec;

/** A fact about an algorithm that is true or false. */
public enum Trait {
  /** It has a float32 engine. */
  FLOAT32,
  /** Its {@link Definition#rule} has an OpenCL kernel. */
  OPENCL,
  /** It gives prediction intervals. */
  INTERVALS,
  /** It learns a gain for each weight, so its gains tell which inputs drift. */
  LEARNS_GAINS,
  /** A step costs O(n²) at any n. */
  QUADRATIC,
  /** Its weights take a random walk, whose whole path can be smoothed. */
  SMOOTHS,
  /** A simulation tells it the true drift and noise. */
  INFORMED
}

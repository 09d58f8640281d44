package io.gaintrack.internal.random;

/**
 * A simulated system: y = θ·x + noise, with standard normal inputs and weights that start at zero.
 * After each observation, the first {@code drifting} weights take a normal step.
 */
public record Drift(int n, int drifting, double driftSd, double noiseSd, long seed) {}

package io.gaintrack.bench;

/**
 * One row of the table: how many times faster a step of {@code subject} is than one of {@code
 * baseline}.
 *
 * @param effort the least effort at which the row is run
 * @param target the ratio that it should reach, or 0 for none
 */
public record Comparison(Effort effort, String label, Case subject, Case baseline, double target) {}

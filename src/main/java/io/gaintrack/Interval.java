package io.gaintrack;

/**
 * A range that should hold the next target 95% of the time.
 *
 * @param lower its lower end
 * @param upper its upper end
 */
public record Interval(double lower, double upper) {}

package io.gaintrack.internal.cli.track;

import org.jspecify.annotations.Nullable;

/**
 * What was predicted for one row. NaN stands for an absent target or interval.
 *
 * @param row the row of data, counted from 1
 * @param baseline the last target before this row
 */
public record Prediction(
    long row,
    @Nullable String time,
    double target,
    double value,
    double lower,
    double upper,
    double baseline) {}

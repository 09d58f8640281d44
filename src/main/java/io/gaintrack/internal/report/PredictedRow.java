package io.gaintrack.internal.report;

import org.jspecify.annotations.Nullable;

/** One predicted row. NaN stands for a value that it does not have. */
public record PredictedRow(
    long number,
    @Nullable String time,
    double target,
    double prediction,
    double lower,
    double upper,
    double baseline) {}

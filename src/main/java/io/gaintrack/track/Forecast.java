package io.gaintrack.track;

import org.jspecify.annotations.Nullable;

/**
 * What was predicted for one row, before its target was seen.
 *
 * @param value the prediction, or NaN if the row was skipped
 * @param lower the lower end of the 95% interval, or NaN where there is none
 * @param upper its upper end
 * @param baseline the last target that was known when the forecast was made, or 0 before any
 * @param missing the first feature or lag that had no value, if the row was skipped
 */
@SuppressWarnings("exports") // The annotation is not needed at run time.
public record Forecast(
    double value, double lower, double upper, double baseline, @Nullable String missing) {}

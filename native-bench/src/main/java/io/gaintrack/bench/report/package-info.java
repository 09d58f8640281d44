/** The table of ratios, and its plot. */
@NullMarked
package io.gaintrack.bench.report;

import org.jspecify.annotations.NullMarked;

/** Benchmarks on wide, correlated rows. */
@NullMarked
package io.gaintrack.bench.lags;

import org.jspecify.annotations.NullMarked;

/** Benchmarks, their baselines, and the table that compares them. */
@NullMarked
package io.gaintrack.bench;

import org.jspecify.annotations.NullMarked;

/** Runs a sweep's replications, and sums their errors exactly. */
@NullMarked
package io.gaintrack.internal.simulation;

import org.jspecify.annotations.NullMarked;

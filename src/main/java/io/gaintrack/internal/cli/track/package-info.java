/** Runs an estimator over the rows of a table, for track and predict. Not API. */
@NullMarked
package io.gaintrack.internal.cli.track;

import org.jspecify.annotations.NullMarked;

/** Runs an estimator over the rows of a table, for track and predict. Not API. */
@NullMarked
package io.gaintrack.cli.track;

import org.jspecify.annotations.NullMarked;

/** {@code train}. */
@NullMarked
package io.gaintrack.internal.cli.train;

import org.jspecify.annotations.NullMarked;

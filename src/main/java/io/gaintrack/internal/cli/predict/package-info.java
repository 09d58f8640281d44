/** {@code predict} and {@code inspect}, which take a saved model of any kind. */
@NullMarked
package io.gaintrack.internal.cli.predict;

import org.jspecify.annotations.NullMarked;

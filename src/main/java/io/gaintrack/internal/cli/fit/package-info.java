/** {@code fit}. */
@NullMarked
package io.gaintrack.internal.cli.fit;

import org.jspecify.annotations.NullMarked;

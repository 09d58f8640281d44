/** K1 with nothing to tune. */
@NullMarked
package io.gaintrack.internal.auto.k1;

import org.jspecify.annotations.NullMarked;

/** Off-heap memory, vector species, the choice of back end, and threads. */
@NullMarked
package io.gaintrack.internal.runtime;

import org.jspecify.annotations.NullMarked;

/** The O(n) algorithms as the paper writes them: the fallback, and the reference. Not API. */
@NullMarked
package io.gaintrack.internal.scalar;

import org.jspecify.annotations.NullMarked;

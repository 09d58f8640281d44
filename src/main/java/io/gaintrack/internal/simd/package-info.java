/** The O(n) algorithms on the Vector API. Not API. */
@NullMarked
package io.gaintrack.internal.simd;

import org.jspecify.annotations.NullMarked;

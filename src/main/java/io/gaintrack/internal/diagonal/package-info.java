/** The O(n) engines: each scalar one, which reads like its paper, beside its SIMD twin. */
@NullMarked
package io.gaintrack.internal.diagonal;

import org.jspecify.annotations.NullMarked;

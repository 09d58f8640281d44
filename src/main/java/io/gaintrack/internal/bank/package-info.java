/** Kernels that give each SIMD lane a filter of its own. Not API. */
@NullMarked
package io.gaintrack.internal.bank;

import org.jspecify.annotations.NullMarked;

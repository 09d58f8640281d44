/** Bank and simulation kernels, with a filter in each SIMD lane. */
@NullMarked
package io.gaintrack.internal.lanes;

import org.jspecify.annotations.NullMarked;

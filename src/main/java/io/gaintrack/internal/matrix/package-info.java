/** Packed triangles and their kernels. */
@NullMarked
package io.gaintrack.internal.matrix;

import org.jspecify.annotations.NullMarked;

/** Gauss-Newton methods for nonlinear least squares, in batch and block by block. */
@NullMarked
package io.gaintrack.internal.fitting;

import org.jspecify.annotations.NullMarked;

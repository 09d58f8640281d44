/** Many independent filters in lock step, on SIMD lanes, threads or an OpenCL device. */
@NullMarked
package io.gaintrack.bank;

import org.jspecify.annotations.NullMarked;

/** Off-heap memory and the contract between an estimator and its kernels. Not API. */
@NullMarked
package io.gaintrack.internal;

import org.jspecify.annotations.NullMarked;

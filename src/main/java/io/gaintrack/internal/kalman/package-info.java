/** The O(n²) engines with fixed settings: ls, kalman and rls. */
@NullMarked
package io.gaintrack.internal.kalman;

import org.jspecify.annotations.NullMarked;

/** Adaptive filters on sampled signals: echo and noise cancelling, and long impulse responses. */
@NullMarked
package io.gaintrack.signal;

import org.jspecify.annotations.NullMarked;

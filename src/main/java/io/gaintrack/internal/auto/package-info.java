/** The engines that need no tuning: Autostep, auto-k1, auto-kalman and auto. Not API. */
@NullMarked
package io.gaintrack.internal.auto;

import org.jspecify.annotations.NullMarked;

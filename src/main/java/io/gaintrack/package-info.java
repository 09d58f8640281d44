/**
 * Online estimators of the drifting weights in {@code y = θ(t)·x + noise}. Start with {@link
 * io.gaintrack.Algorithm} and {@link io.gaintrack.Estimator}.
 */
@NullMarked
package io.gaintrack;

import org.jspecify.annotations.NullMarked;

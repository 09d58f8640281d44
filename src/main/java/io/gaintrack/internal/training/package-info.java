/** The extended Kalman filter's update of a network. */
@NullMarked
package io.gaintrack.internal.training;

import org.jspecify.annotations.NullMarked;

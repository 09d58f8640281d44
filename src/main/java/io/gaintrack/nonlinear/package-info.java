/**
 * Nonlinear least squares by the extended Kalman filter: {@link io.gaintrack.nonlinear.Fitter} fits
 * a model to a data set, and {@link io.gaintrack.nonlinear.EkfTrainer} trains a network online.
 */
@NullMarked
package io.gaintrack.nonlinear;

import org.jspecify.annotations.NullMarked;

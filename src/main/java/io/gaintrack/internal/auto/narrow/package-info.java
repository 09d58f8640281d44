/** The Kalman filters that learn their drift, and their blend. */
@NullMarked
package io.gaintrack.internal.auto.narrow;

import org.jspecify.annotations.NullMarked;

/** Monte-Carlo sweeps on a simulated drifting system, and the experiment in Sutton's paper. */
@NullMarked
package io.gaintrack.experiment;

import org.jspecify.annotations.NullMarked;

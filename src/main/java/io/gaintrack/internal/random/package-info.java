/** Counter-based random numbers, and the simulated system that they drive. Not API. */
@NullMarked
package io.gaintrack.internal.random;

import org.jspecify.annotations.NullMarked;

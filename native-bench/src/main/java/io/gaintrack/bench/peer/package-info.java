/** Other learners, run beside gaintrack on the same rows. */
@NullMarked
package io.gaintrack.bench.peer;

import org.jspecify.annotations.NullMarked;

/** The adaptive filter beside speexdsp. */
@NullMarked
package io.gaintrack.bench.echo;

import org.jspecify.annotations.NullMarked;

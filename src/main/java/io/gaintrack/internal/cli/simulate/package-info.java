/** {@code simulate} and {@code paper}. */
@NullMarked
package io.gaintrack.internal.cli.simulate;

import org.jspecify.annotations.NullMarked;

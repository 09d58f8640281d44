/** Delimited text: where its table stands, and its rows. */
@NullMarked
package io.gaintrack.internal.io.text;

import org.jspecify.annotations.NullMarked;

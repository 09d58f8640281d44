/** Tells the formats apart, and reads those that are not delimited text. */
@NullMarked
package io.gaintrack.internal.io.formats;

import org.jspecify.annotations.NullMarked;

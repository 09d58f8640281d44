/** What one cell means: a number, a time or no value. It needs no table. */
@NullMarked
package io.gaintrack.internal.io.cell;

import org.jspecify.annotations.NullMarked;

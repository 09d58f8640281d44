/** The flags and failures that commands share. */
@NullMarked
package io.gaintrack.internal.cli.options;

import org.jspecify.annotations.NullMarked;

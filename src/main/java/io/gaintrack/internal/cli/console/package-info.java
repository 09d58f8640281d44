/** What commands share to read, print and be interrupted. */
@NullMarked
package io.gaintrack.internal.cli.console;

import org.jspecify.annotations.NullMarked;

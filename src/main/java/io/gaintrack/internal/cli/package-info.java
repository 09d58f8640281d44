/** The command line: parses arguments, calls the library, prints. Not API. */
@NullMarked
package io.gaintrack.internal.cli;

import org.jspecify.annotations.NullMarked;

/** The command line: parses arguments, calls the library, prints. Not API. */
@NullMarked
package io.gaintrack.cli;

import org.jspecify.annotations.NullMarked;

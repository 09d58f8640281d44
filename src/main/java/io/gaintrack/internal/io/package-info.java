/** Tables in and out. Not API: it serves the command line and may change in any release. */
@NullMarked
package io.gaintrack.internal.io;

import org.jspecify.annotations.NullMarked;

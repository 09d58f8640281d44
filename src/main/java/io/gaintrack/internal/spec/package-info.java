/** One definition for each algorithm, which states every fact about it, and their one list. */
@NullMarked
package io.gaintrack.internal.spec;

import org.jspecify.annotations.NullMarked;

/** What checks, holds and runs the filters of a bank. */
@NullMarked
package io.gaintrack.internal.bank;

import org.jspecify.annotations.NullMarked;

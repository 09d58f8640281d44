/** The blend of O(n) filters that auto runs on many weights. */
@NullMarked
package io.gaintrack.internal.auto.wide;

import org.jspecify.annotations.NullMarked;

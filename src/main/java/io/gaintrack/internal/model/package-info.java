/** What a tracker does to a row before its estimator sees it, and how that is saved. */
@NullMarked
package io.gaintrack.internal.model;

import org.jspecify.annotations.NullMarked;

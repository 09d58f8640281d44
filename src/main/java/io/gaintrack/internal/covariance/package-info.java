/** The covariance core that every O(n²) method shares. Not API. */
@NullMarked
package io.gaintrack.internal.covariance;

import org.jspecify.annotations.NullMarked;

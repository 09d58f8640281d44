/** Raw rows in, predictions out: named columns, lags, scaling, missing values and scores. */
@NullMarked
package io.gaintrack.track;

import org.jspecify.annotations.NullMarked;

/** The checkpoint container; docs/checkpoints.md describes it. Not API. */
@NullMarked
package io.gaintrack.internal.checkpoint;

import org.jspecify.annotations.NullMarked;

/** What the self-tuning engines share: running statistics, and the blend of their members. */
@NullMarked
package io.gaintrack.internal.auto;

import org.jspecify.annotations.NullMarked;

/** Monte-Carlo sweeps and one tracker for each key, on Apache Spark. */
@NullMarked
package io.gaintrack.spark;

import org.jspecify.annotations.NullMarked;

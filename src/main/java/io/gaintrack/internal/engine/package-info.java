/** What an engine is, and how an estimator steps one. */
@NullMarked
package io.gaintrack.internal.engine;

import org.jspecify.annotations.NullMarked;

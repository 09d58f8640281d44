/** The model formulas of {@code gaintrack fit}: parsing and exact derivatives. Not API. */
@NullMarked
package io.gaintrack.internal.formula;

import org.jspecify.annotations.NullMarked;

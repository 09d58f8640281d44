/**
 * The HTML pages of {@code --report}. Not API.
 *
 * <p>Plots are inline SVG, laid out by the browser: drawing through AWT would need fonts on the
 * machine that writes the page.
 */
@NullMarked
package io.gaintrack.internal.report;

import org.jspecify.annotations.NullMarked;

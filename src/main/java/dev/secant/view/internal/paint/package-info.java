/** Draws charts, and turns them into PNG and SVG. */
@NullMarked
package dev.secant.view.internal.paint;

import org.jspecify.annotations.NullMarked;

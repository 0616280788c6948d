/** Executed notebooks as HTML pages. */
@NullMarked
package dev.secant.kernel.html;

import org.jspecify.annotations.NullMarked;

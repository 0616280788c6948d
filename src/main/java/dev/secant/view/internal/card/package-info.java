/** The text and HTML that a notebook shows of a value. */
@NullMarked
package dev.secant.view.internal.card;

import org.jspecify.annotations.NullMarked;

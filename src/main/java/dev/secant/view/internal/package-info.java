/** How values look in a notebook: cards, number formats and chart painting. */
@NullMarked
package dev.secant.view.internal;

import org.jspecify.annotations.NullMarked;

/** The tables, plots and files that the facade makes of each kind of value. */
@NullMarked
package dev.secant.view.internal;

import org.jspecify.annotations.NullMarked;

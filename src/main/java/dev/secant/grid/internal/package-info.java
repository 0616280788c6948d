/** Index arithmetic, transfers and stencils, shared with the multilevel methods. */
@NullMarked
package dev.secant.grid.internal;

import org.jspecify.annotations.NullMarked;

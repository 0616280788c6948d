/** The formulas of the CUTEst problems. */
@NullMarked
package dev.secant.papers.cutest.internal;

import org.jspecify.annotations.NullMarked;

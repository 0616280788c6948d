/** Formulas: from text to an expression graph, its derivatives and compiled code. */
@NullMarked
package dev.secant.formula;

import org.jspecify.annotations.NullMarked;

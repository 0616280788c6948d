/**
 * Formulas: from text to an expression graph, its derivatives and compiled code.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.formula;

import org.jspecify.annotations.NullMarked;

/** From formulas to element kinds: indexed formulas are expanded, and long ones are split. */
@NullMarked
package dev.secant.formula.internal.terms;

import org.jspecify.annotations.NullMarked;

/** The parser, graph transforms and compiler behind formulas; not part of the public API. */
@NullMarked
package dev.secant.formula.internal;

import org.jspecify.annotations.NullMarked;

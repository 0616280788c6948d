/** Methods for problems with constraints. */
@NullMarked
package dev.secant.method.constrained;

import org.jspecify.annotations.NullMarked;

/** Steps that keep to bounds. */
@NullMarked
package dev.secant.method.step.internal.bounds;

import org.jspecify.annotations.NullMarked;

/** The augmented Lagrangian method. */
@NullMarked
package dev.secant.method.constrained.internal.augmented;

import org.jspecify.annotations.NullMarked;

/** A constrained problem as one run sees it: values, a sparse Jacobian and a sparse Hessian. */
@NullMarked
package dev.secant.method.constrained.internal.model;

import org.jspecify.annotations.NullMarked;

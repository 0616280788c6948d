/** Sparse matrices: assembly, products, orderings and factorisations. */
@NullMarked
package dev.secant.linalg.internal.sparse;

import org.jspecify.annotations.NullMarked;

/** The multifrontal method, under both the Cholesky and the indefinite factorisation. */
@NullMarked
package dev.secant.linalg.internal.sparse.multifrontal;

import org.jspecify.annotations.NullMarked;

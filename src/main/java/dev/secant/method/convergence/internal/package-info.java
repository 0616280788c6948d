/** The default convergence tests, which judge a point by its Newton correction. */
@NullMarked
package dev.secant.method.convergence.internal;

import org.jspecify.annotations.NullMarked;

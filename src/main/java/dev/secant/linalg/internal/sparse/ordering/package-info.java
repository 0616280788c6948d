/** Fill-reducing orderings of symmetric patterns, and the size of the factors that they give. */
@NullMarked
package dev.secant.linalg.internal.sparse.ordering;

import org.jspecify.annotations.NullMarked;

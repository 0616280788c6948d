/** Dense matrices and their factorisations. */
@NullMarked
package dev.secant.linalg.internal.dense;

import org.jspecify.annotations.NullMarked;

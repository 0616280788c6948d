/** Linear operators and inner products. */
@NullMarked
package dev.secant.linalg;

import org.jspecify.annotations.NullMarked;

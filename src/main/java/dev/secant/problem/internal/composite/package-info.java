/** Functions whose outputs are sums of element uses, with inner sums as intermediate variables. */
@NullMarked
package dev.secant.problem.internal.composite;

import org.jspecify.annotations.NullMarked;

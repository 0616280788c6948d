/** Trust-region Newton steps preconditioned by multigrid. */
@NullMarked
package dev.secant.method.multilevel.internal.newton;

import org.jspecify.annotations.NullMarked;

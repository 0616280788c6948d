/** Models that are ordinary differential equations, and their integration with sensitivities. */
@NullMarked
package dev.secant.problem.internal.ode;

import org.jspecify.annotations.NullMarked;

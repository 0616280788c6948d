package dev.secant.run;

import dev.secant.problem.VectorFunction;

/** A method for as many equations F(x) = 0 as unknowns. Its value is ‖F‖. */
public interface EquationSolver extends Method<VectorFunction> {}

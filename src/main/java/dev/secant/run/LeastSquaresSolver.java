package dev.secant.run;

import dev.secant.problem.VectorFunction;

/** A method that minimises ½‖F(x)‖² for a vector of residuals F. */
public interface LeastSquaresSolver extends Method<VectorFunction> {}

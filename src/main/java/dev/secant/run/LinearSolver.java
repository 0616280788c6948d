package dev.secant.run;

import dev.secant.problem.LinearSystem;

/** A method for a linear system, or for linear least squares. */
public interface LinearSolver extends Method<LinearSystem> {}

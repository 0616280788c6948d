package dev.secant.run;

import dev.secant.problem.Objective;

/** A method that minimises an objective. */
public interface Minimizer extends Method<Objective> {}

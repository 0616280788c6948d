package dev.secant.problem.internal;

import dev.secant.problem.Structure;

/** A problem whose unknowns are the free entries of a longer vector. */
public interface FreePart extends Structure {
  /** The number of variables, free and fixed. */
  int allVariables();

  /** The free entries of a vector on all the variables. */
  double[] freePart(double... all);
}

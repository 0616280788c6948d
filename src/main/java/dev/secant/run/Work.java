package dev.secant.run;

/**
 * The kinds of work that a run counts. A method counts those that it does. Stored files hold the
 * names.
 */
public enum Work {
  /** Calls of the problem's function, the one at the start included. */
  EVALUATIONS,
  /** Evaluations of single elements, on all levels. */
  ELEMENT_EVALUATIONS,
  /** Hessians or Jacobians formed. */
  MATRICES,
  /** Products with a matrix, a Hessian, a Jacobian or a transpose. */
  PRODUCTS,
  /** Iterations of an inner linear solver. */
  INNER_ITERATIONS,
  /** Smoothing sweeps on the finest grid. */
  SWEEPS,
  /** Trial points of a line search beyond its first. */
  EXTRA_TRIALS,
  /** Reversals of direction inside a line search. */
  SIGN_CHANGES,
  /** Times that the method dropped what it had learnt. */
  RESTARTS
}

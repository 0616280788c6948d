package dev.secant.run.internal;

/**
 * The constraints at a run's point. A result holds a copy as a detail.
 *
 * @param values the constraint functions
 * @param multipliers the slope of the optimum with respect to each side, in the user's sense
 */
public record ConstraintState(double[] values, double[] multipliers) {}

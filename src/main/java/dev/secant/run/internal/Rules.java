package dev.secant.run.internal;

import dev.secant.run.Iterate;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import dev.secant.run.internal.Rule.Measure;
import dev.secant.run.internal.Rule.Norm;
import dev.secant.run.internal.Rule.Subject;

/** The stops that the facade offers. */
public final class Rules {
  private Rules() {}

  public static Stop gradientNorm(double tolerance) {
    return norm("gradientNorm", Subject.GRADIENT, Norm.ABSOLUTE, Iterate::gradientNorm, tolerance);
  }

  public static Stop maxGradient(double tolerance) {
    return norm(
        "maxGradient", Subject.GRADIENT, Norm.LARGEST_ENTRY, Iterate::maxGradient, tolerance);
  }

  public static Stop relativeGradient(double tolerance) {
    return norm(
        "relativeGradient", Subject.GRADIENT, Norm.RELATIVE, Iterate::relativeNorm, tolerance);
  }

  public static Stop residualNorm(double tolerance) {
    return norm("residualNorm", Subject.RESIDUAL, Norm.ABSOLUTE, Iterate::residualNorm, tolerance);
  }

  public static Stop relativeResidual(double tolerance) {
    return norm(
        "relativeResidual", Subject.RESIDUAL, Norm.RELATIVE, Iterate::relativeNorm, tolerance);
  }

  /** A test on a history column of the same name, refused for methods that do not record it. */
  public static Stop recorded(String name, double tolerance) {
    return norm(name, Subject.RECORDED, Norm.NONE, at -> at.recorded(name), tolerance);
  }

  public static Stop targetValue(double target) {
    return Rule.test("targetValue", Subject.ANY, (Measure) Iterate::value, target);
  }

  public static Stop iterations(int count) {
    return budget("iterations", Iterate::iteration, count, Status.ITERATION_LIMIT);
  }

  public static Stop evaluations(long count) {
    return budget("evaluations", Iterate::evaluations, (double) count, Status.EVALUATION_LIMIT);
  }

  public static Stop seconds(double count) {
    return budget("seconds", Iterate::seconds, count, Status.TIME_LIMIT);
  }

  private static Stop norm(
      String name, Subject subject, Norm norm, Measure measure, double tolerance) {
    return new Rule(
        name, subject, norm, measure, notNegative(name, tolerance), Status.CONVERGED, null);
  }

  private static Stop budget(String name, Measure measure, double size, Status outcome) {
    return new Rule(name, Subject.ANY, Norm.NONE, measure, notNegative(name, size), outcome, null);
  }

  private static double notNegative(String name, double limit) {
    if (limit < 0) {
      throw new IllegalArgumentException(
          name + " was given " + Figures.exact(limit) + "; give it 0 or more.");
    }
    return limit;
  }
}

package dev.secant.method.internal;

import dev.secant.problem.Problem;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.run.Halt;
import dev.secant.run.Status;

/** The ends that methods share, each with its remedy. */
public final class Halts {
  private Halts() {}

  public static Halt roundingLimit() {
    return new Halt(
        Status.ROUNDING_LIMIT,
        "Rounding errors hide any further progress: the point is as good as the problem's"
            + " accuracy allows. Loosen the tolerance to call it converged.");
  }

  public static Halt unbounded() {
    return new Halt(
        Status.UNBOUNDED,
        "The value falls without limit. Check the signs, or give bounds with within(...).");
  }

  public static Halt stepFailed(Problem problem) {
    return new Halt(
        Status.STEP_FAILED,
        problem.structure(DifferencedObjective.class).isPresent()
            ? "No step lowered the value as differences predict. The point is as good as they can"
                + " tell, or the function is not smooth here. A formula or a gradient would go further."
            : "No step lowered the value as the gradient predicts. Check the gradient with"
                + " checkGradient(objective, result.x()); if it is right, the function is not smooth"
                + " or not defined near this point.");
  }
}

package dev.secant.run.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Reading;
import dev.secant.run.Run;
import java.util.SplittableRandom;

/**
 * The default test of last resort: the relative change of x that changes the gradient by its own
 * size. A start at the solution meets no ratio of gradients, but its gradient is mere rounding.
 */
final class BackwardError {
  private static final double TOLERANCE = 1e-14;

  /** Far above the tolerance, so that the jump of a gradient at a kink does not pass. */
  private static final double PROBE = 1e-10;

  private BackwardError() {}

  /** Costs one evaluation. */
  static Reading at(Run<?> run, Objective objective, double[] x, double[] gradient) {
    Bounds bounds = run.bounds().orElse(null);
    SplittableRandom signs = new SplittableRandom(1);
    double[] moved = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      double entry = x[i] * (signs.nextBoolean() ? 1 + PROBE : 1 - PROBE);
      moved[i] = bounds == null ? entry : bounds.clamp(i, entry);
    }
    double[] change = new double[x.length];
    run.evaluate(objective, moved, change);
    double[] free = moved;
    for (int i = 0; i < x.length; i++) {
      boolean blocked = bounds != null && bounds.blocks(i, x[i], gradient[i]);
      free[i] = blocked ? 0 : gradient[i];
      change[i] = blocked ? 0 : change[i] - gradient[i];
    }
    double changeNorm = Vectors.norm(change);
    double error =
        Double.isFinite(changeNorm) ? PROBE * Vectors.norm(free) / changeNorm : Double.NaN;
    Rule test = Rule.test("backwardError", Rule.Subject.GRADIENT, at -> error, TOLERANCE);
    return new Measurement(test, error);
  }
}

package dev.secant.method.constrained.internal.verdict;

import dev.secant.method.constrained.internal.model.LiftedModel;
import java.util.Arrays;

/**
 * Recognises a point where the objective has only died away, as exp(-x) does. Such a point meets
 * the KKT conditions to rounding, but no minimum is attained.
 */
public final class Asymptote {
  /** The objective has died away if its first-order terms are this fraction of its typical size. */
  private static final double VANISHED = 1e-9;

  /** A variable is still moving if its own Newton step is this fraction of it. */
  private static final double MOVING = 1e-4;

  /** A derivative that is this small just before it becomes 0 has underflowed. */
  private static final double UNDERFLOW = 1e-200;

  private static final int BISECTIONS = 60;

  private Asymptote() {}

  /**
   * A variable that runs to infinity, or -1. The model must have been evaluated at z with its
   * derivatives, and is so again afterwards.
   */
  public static int runaway(LiftedModel model, KktError test, double[] z, double[] start) {
    if (test.firstOrderScale > VANISHED * Math.max(test.objectiveSize, test.scale)) {
      return -1;
    }
    int[] flat = new int[model.variables];
    int count = 0;
    for (int j = 0; j < model.variables; j++) {
      boolean open = Double.isInfinite(z[j] > 0 ? model.upper[j] : model.lower[j]);
      double gradient = model.gradient[j];
      if (!open || !(Math.abs(z[j]) > 2 * Math.abs(start[j]))) {
        continue;
      }
      double curvature = model.hessian().unsafe_get(j, j);
      if (gradient * Math.signum(z[j]) < 0
          && curvature > 0
          && Math.abs(gradient) > MOVING * curvature * Math.abs(z[j])
          && !test.isInActiveConstraint(j)) {
        return j;
      }
      if (gradient == 0 && curvature == 0) {
        flat[count++] = j;
      }
    }
    return count == 0 ? -1 : underflowed(model, z, start, Arrays.copyOf(flat, count));
  }

  /**
   * Bisects between the start and z for the place where the derivatives of these variables vanish.
   */
  private static int underflowed(LiftedModel model, double[] z, double[] start, int[] flat) {
    double[] between = z.clone();
    double near = 0;
    double far = 1;
    int found = -1;
    for (int k = 0; k <= BISECTIONS && found < 0; k++) {
      double fraction = k == 0 ? 0 : 0.5 * (near + far);
      for (int j : flat) {
        between[j] = start[j] + fraction * (z[j] - start[j]);
      }
      boolean smooth = Double.isFinite(model.evaluate(between)) && model.differentiate();
      int steepest = flat[0];
      for (int j : flat) {
        steepest = Math.abs(model.gradient[j]) > Math.abs(model.gradient[steepest]) ? j : steepest;
      }
      double slope = smooth ? Math.abs(model.gradient[steepest]) : 1;
      if (slope == 0 && k == 0) {
        break;
      }
      found = slope > 0 && slope < UNDERFLOW ? steepest : -1;
      near = slope > 0 ? fraction : near;
      far = slope > 0 ? far : fraction;
    }
    model.evaluate(z);
    model.differentiate();
    return found;
  }
}

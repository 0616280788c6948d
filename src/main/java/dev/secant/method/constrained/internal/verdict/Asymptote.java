package dev.secant.method.constrained.internal.verdict;

import dev.secant.method.constrained.internal.model.LiftedModel;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Recognises a point where the objective has only died away, as exp(-x) does. Such a point meets
 * the KKT conditions to rounding, but no minimum is attained.
 */
public final class Asymptote {
  /**
   * The objective has died away if it and its first-order terms are this fraction of its typical
   * size.
   */
  private static final double VANISHED = 1e-9;

  /** The same for the first-order terms alone, beside a constant. */
  private static final double LEVELLED = 1e-12;

  /** A variable is still moving if its own Newton step is this fraction of it. */
  private static final double MOVING = 1e-4;

  /** A derivative that is this small just before it becomes 0 has underflowed. */
  private static final double UNDERFLOW = 1e-200;

  /** A variable that has grown by this factor is far out. */
  private static final double FAR = 1e6;

  private static final int BISECTIONS = 60;

  private Asymptote() {}

  /**
   * A variable that runs to infinity, or -1. The model must have been evaluated at z with its
   * derivatives, and is so again afterwards.
   */
  public static int runaway(LiftedModel model, KktError test, double[] z, double[] start) {
    boolean vanished =
        test.firstOrderScale + Math.abs(model.value)
            <= VANISHED * Math.max(test.objectiveSize, test.scale);
    // A variable near 0 counts with a millionth of its typical size in those terms.
    boolean zero = Math.abs(model.value) <= LEVELLED * test.objectiveSize;
    if (!vanished && !zero && test.firstOrderScale > LEVELLED * test.objectiveSize) {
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
          && Math.abs(z[j]) > MOVING * test.typical[j]
          && curvature > 0
          && Math.abs(gradient) > MOVING * curvature * Math.abs(z[j])
          && !test.isInActiveConstraint(j)) {
        return j;
      }
      if (gradient == 0 && curvature == 0) {
        // As x in min y with xy = 1, which the objective feels only through a constraint.
        boolean far =
            Math.abs(z[j]) > FAR * Math.max(Math.min(1, test.typical[j]), Math.abs(start[j]));
        if ((vanished || zero) && far && isCoupled(model.hessian(), j)) {
          return j;
        }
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

  private static boolean isCoupled(DMatrixSparseCSC hessian, int column) {
    return IntStream.range(hessian.col_idx[column], hessian.col_idx[column + 1])
        .anyMatch(k -> hessian.nz_values[k] != 0);
  }
}

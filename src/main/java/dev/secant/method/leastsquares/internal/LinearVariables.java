package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.fit.Reduction;
import java.util.Arrays;
import java.util.Optional;

/**
 * The first step of Levenberg-Marquardt where the model is far too small for the data, as when an
 * amplitude starts at 1. A trust region would let the amplitude only double, and the other
 * variables would make up the rest: in V·x/(K + x), K would run to the pole and across it. So the
 * variables that enter linearly are solved for first, since for them the linear model is exact.
 */
record LinearVariables(VectorFunction function, Residuals residuals, Bounds bounds) {
  /** The model is too small if the first radius is below this fraction of ‖F‖. */
  private static final double TOO_SMALL = 0.25;

  /** The relative error of a predicted reduction, below which a step counts as linear. */
  private static final double LINEAR = 1e-5;

  /** Code is probed for linear variables, at one evaluation each, up to this number. */
  private static final int MAX_PROBES = 50;

  /** The point with the best linear variables, if it is worth a step. */
  Optional<double[]> solved(LinearModel model, double radius) {
    int[] known =
        function
            .structure(Reduction.class)
            .filter(Reduction::knowsLinearVariables)
            .map(Reduction::linearVariables)
            .orElse(null);
    boolean allLinear = known != null && known.length == model.x.length;
    if (!allLinear
        && (radius >= TOO_SMALL * model.norm || (known == null && model.x.length > MAX_PROBES))) {
      return Optional.empty();
    }
    int[] linear =
        Arrays.stream(model.free)
            .filter(j -> known == null ? isLinear(model, j) : Arrays.binarySearch(known, j) >= 0)
            .toArray();
    double[] point = best(model, linear);
    return model.decrease(point) > LINEAR ? Optional.of(point) : Optional.empty();
  }

  private boolean isLinear(LinearModel model, int variable) {
    double[] point = best(model, new int[] {variable});
    double predicted = model.decrease(point);
    if (!(predicted > LINEAR)) {
      return false;
    }
    double ratio = residuals.norm(point) / model.norm;
    return Math.abs((1 - ratio) * (1 + ratio) / predicted - 1) <= LINEAR;
  }

  /** The Gauss-Newton point in some variables, moved into the bounds. */
  private double[] best(LinearModel model, int[] variables) {
    double[] step = model.plane.of(variables).solve(model.qr.residual());
    Vectors.addScaled(1, model.x, step);
    return Vectors.firstNonFinite(step) < 0 ? bounds.nearest(step) : model.x;
  }
}

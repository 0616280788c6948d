package dev.secant.dsl.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.leastsquares.internal.TangentPlane;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.run.Result;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * (JᵀJ)⁻¹ at the end of a fit, for the parameters that are on no bound and that J determines. It is
 * kept as lengths and directions, since the variances themselves may overflow.
 */
public final class Uncertainty {
  private final boolean[] onBound;
  private final boolean[] undetermined;
  private final int rank;

  /** Each parameter's standard error for noise of size 1, or NaN if it has none. */
  private final double[] unitErrors;

  /** Unit vectors, whose products are the correlations. */
  private final double[][] directions;

  public Uncertainty(Result result, Fitted problem, @Nullable Bounds bounds) {
    double[] x = result.x();
    onBound = new boolean[x.length];
    undetermined = new boolean[x.length];
    unitErrors = new double[x.length];
    directions = new double[x.length][0];
    Arrays.fill(unitErrors, Double.NaN);
    for (int j = 0; j < x.length; j++) {
      onBound[j] = bounds != null && (x[j] == bounds.lower(j) || x[j] == bounds.upper(j));
    }
    int[] inside = IntStream.range(0, x.length).filter(j -> !onBound[j]).toArray();
    TangentPlane plane = plane(result, problem, inside).orElse(null);
    rank = plane == null ? inside.length : plane.rank();
    for (int j : inside) {
      if (plane != null && plane.determines(j)) {
        directions[j] = plane.covarianceFactor(j);
        unitErrors[j] = Vectors.norm(directions[j]);
        Vectors.scale(1 / unitErrors[j], directions[j], directions[j]);
      } else {
        undetermined[j] = plane != null;
      }
    }
  }

  /** The method's last plane, or else a new one; none if the Jacobian is not finite. */
  private static Optional<TangentPlane> plane(Result result, Fitted problem, int[] inside) {
    return result
        .detail(TangentPlane.class)
        .map(last -> last.of(inside))
        .or(
            () ->
                Optional.of(problem.reduce(result.x(), () -> {}))
                    .filter(IncrementalQr::isFinite)
                    .map(factor -> new TangentPlane(factor, inside, TangentPlane.EXACT)));
  }

  public boolean isOnBound(int parameter) {
    return onBound[parameter];
  }

  public boolean isUndetermined(int parameter) {
    return undetermined[parameter];
  }

  /** The number of independent parameters that are on no bound. */
  public int rank() {
    return rank;
  }

  public double standardError(int parameter, double noise) {
    return undetermined[parameter] ? Double.POSITIVE_INFINITY : noise * unitErrors[parameter];
  }

  public double correlation(int i, int j) {
    if (Double.isNaN(unitErrors[i] + unitErrors[j])) {
      return Double.NaN;
    }
    return i == j ? 1 : Math.max(-1, Math.min(1, Vectors.dot(directions[i], directions[j])));
  }
}

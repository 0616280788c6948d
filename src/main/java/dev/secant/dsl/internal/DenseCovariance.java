package dev.secant.dsl.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.leastsquares.internal.TangentPlane;
import dev.secant.problem.Bounds;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A covariance from singular values. It is kept as lengths and directions, since the variances
 * themselves may overflow.
 */
final class DenseCovariance extends Covariance {
  /** Null if the derivatives are not finite. */
  private final @Nullable TangentPlane plane;

  private final double[] deviations;

  /** Unit vectors, whose products are the correlations. */
  private final double[][] directions;

  /** {@code span} gives the span of the columns of the parameters that are on no bound. */
  DenseCovariance(
      double[] x, @Nullable Bounds bounds, Function<int[], @Nullable TangentPlane> span) {
    super(x, bounds);
    plane = span.apply(inside());
    deviations = new double[x.length];
    directions = new double[x.length][0];
    Arrays.fill(deviations, Double.NaN);
    for (int j : inside()) {
      if (plane != null && plane.determines(j)) {
        directions[j] = plane.covarianceFactor(j);
        deviations[j] = Vectors.norm(directions[j]);
        Vectors.scale(1 / deviations[j], directions[j], directions[j]);
      } else if (plane != null) {
        deviations[j] = Double.POSITIVE_INFINITY;
      }
    }
  }

  @Override
  public int rank() {
    return plane == null ? inside().length : plane.rank();
  }

  @Override
  public double deviation(int parameter) {
    return deviations[parameter];
  }

  @Override
  public double deviation(int[] parameters, double[] gradient) {
    double[] all = new double[deviations.length];
    for (int k = 0; k < parameters.length; k++) {
      all[parameters[k]] = isOnBound(parameters[k]) ? 0 : gradient[k];
    }
    return plane == null ? Double.NaN : plane.deviation(all);
  }

  @Override
  double finiteCorrelation(int i, int j) {
    return Vectors.dot(directions[i], directions[j]);
  }
}

package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.IncrementalQr;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The residuals near a point, F + Js. Changes of ‖F + Js‖² are given as shares of ‖F‖², so that
 * nothing depends on the size of F.
 */
final class LinearModel {
  final double[] x;
  final double norm;
  final IncrementalQr triangle;
  final double[] columnNorms;

  /** JᵀF / ‖F‖. */
  final double[] slopes;

  /** The variables that no bound holds. */
  final int[] free;

  final TangentPlane plane;

  LinearModel(double[] x, double norm, IncrementalQr triangle, Bounds bounds, double cutoff) {
    this.x = x;
    this.norm = norm;
    this.triangle = triangle;
    double[] unit = norm > 0 ? relative(triangle.residual()) : triangle.residual();
    columnNorms = new double[x.length];
    slopes = new double[x.length];
    Arrays.setAll(columnNorms, j -> Vectors.norm(triangle.column(j)));
    Arrays.setAll(slopes, j -> Vectors.dot(triangle.column(j), unit));
    free = IntStream.range(0, x.length).filter(j -> !bounds.blocks(j, x[j], slopes[j])).toArray();
    plane = new TangentPlane(triangle, free, cutoff);
  }

  /** Σ |xⱼ| ‖Jⱼ‖: rounding x changes the residuals by about ε times this. */
  double sensitivity() {
    return IntStream.range(0, x.length).mapToDouble(j -> Math.abs(x[j]) * columnNorms[j]).sum();
  }

  /** Whether changing a variable by its own size has next to no effect, to first order. */
  boolean hardlyDependsOn(int variable) {
    return x[variable] != 0 && Math.abs(x[variable]) * columnNorms[variable] <= 1e-6 * norm;
  }

  /** The step to a point. */
  double[] towards(double[] point) {
    double[] step = new double[x.length];
    Vectors.combine(1, point, -1, x, step);
    return step;
  }

  /** The decrease that the model predicts at a point. */
  double decrease(double[] point) {
    double[] step = towards(point);
    double change = Vectors.norm(triangle.times(step)) / norm;
    return -2 * Vectors.dot(slopes, step) / norm - change * change;
  }

  /** A vector over ‖F‖. */
  double[] relative(double[] vector) {
    return Arrays.stream(vector).map(entry -> entry / norm).toArray();
  }
}

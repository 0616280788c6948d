package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.IncrementalQr;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The residuals near a point, F + Js. Changes of ‖F + Js‖² are relative to ‖F‖², so that nothing
 * depends on the size of F.
 */
final class LinearModel {
  final double[] x;
  final double norm;
  final IncrementalQr qr;
  final double[] columnNorms;

  /** JᵀF / ‖F‖. */
  final double[] gradient;

  /** The variables that are not at an active bound. */
  final int[] free;

  final TangentPlane plane;

  LinearModel(double[] x, double norm, IncrementalQr qr, Bounds bounds, double cutoff) {
    this.x = x;
    this.norm = norm;
    this.qr = qr;
    double[] unit = norm > 0 ? relative(qr.residual()) : qr.residual();
    columnNorms = new double[x.length];
    gradient = new double[x.length];
    Arrays.setAll(columnNorms, j -> Vectors.norm(qr.column(j)));
    Arrays.setAll(gradient, j -> Vectors.dot(qr.column(j), unit));
    free = IntStream.range(0, x.length).filter(j -> !bounds.blocks(j, x[j], gradient[j])).toArray();
    plane = new TangentPlane(qr, free, cutoff);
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
  double[] stepTo(double[] point) {
    double[] step = new double[x.length];
    Vectors.combine(1, point, -1, x, step);
    return step;
  }

  /** The decrease that the model predicts at a point. */
  double decrease(double[] point) {
    double[] step = stepTo(point);
    double change = Vectors.norm(qr.times(step)) / norm;
    return -2 * Vectors.dot(gradient, step) / norm - change * change;
  }

  /** A vector divided by ‖F‖. */
  double[] relative(double[] vector) {
    return Arrays.stream(vector).map(entry -> entry / norm).toArray();
  }
}

package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;

/**
 * Two-dimensional subspace minimisation (Nocedal and Wright, section 4.1). With a close inverse as
 * the preconditioner, a step that the radius cuts short is only a shortened Newton step. The
 * model's minimiser in the plane of that step and the steepest descent turns downhill as the radius
 * shrinks.
 */
final class PlaneStep {
  /** Directions at a smaller angle than this span no plane. */
  private static final double LEAST_SINE = 1e-6;

  private final NewtonSolver solver;
  private final double[] descent;
  private final double[] across;
  private final double[] product;

  PlaneStep(NewtonSolver solver, int size) {
    this.solver = solver;
    descent = new double[size];
    across = new double[size];
    product = new double[size];
  }

  /** Replaces a step by the best one in its plane, within the radius in the solver's norm. */
  void improve(double[] gradient, double[] weights, double radius, double[] step) {
    double slope = solver.dualNorm(gradient);
    Arrays.setAll(descent, i -> -gradient[i] / weights[i] / slope);
    Vectors.combine(1, step, Vectors.dot(gradient, step) / slope, descent, across);
    double width = solver.norm(across);
    if (!(width > LEAST_SINE * radius)) {
      return;
    }
    Vectors.scale(1 / width, across, across);
    solver.multiply(descent, product);
    double a = Vectors.dot(descent, product);
    double b = Vectors.dot(across, product);
    solver.multiply(across, product);
    double c = Vectors.dot(across, product);
    // The eigenvectors of [a b; b c] are (cos, sin) and (-sin, cos).
    double angle = Math.atan2(2 * b, a - c) / 2;
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    double spread = Math.hypot((a - c) / 2, b);
    double[] values = {(a + c) / 2 + spread, (a + c) / 2 - spread};
    double[] y =
        MoreSorensen.inUnitBall(values, new double[] {-slope * cos / radius, slope * sin / radius});
    double along = radius * (cos * y[0] - sin * y[1]);
    if (along > 0 && Double.isFinite(along)) {
      Vectors.combine(along, descent, radius * (sin * y[0] + cos * y[1]), across, step);
    }
  }
}

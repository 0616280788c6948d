package dev.secant.method.leastsquares.internal.sparse;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.method.step.internal.subproblem.NewtonSolver;
import dev.secant.problem.Bounds;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Run;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves the damped normal equations within the bounds. A step that leaves the box is projected on
 * it. If that spoils its decrease, the variables that met a bound stay there, and the others are
 * solved for again. The gradient releases only the edge of a held region at each step, so while it
 * does, a step with nothing held is tried too.
 */
final class ProjectedStep {
  private static final int MAX_PASSES = 8;

  /** A projected step is good enough if it keeps this fraction of the decrease. */
  private static final double KEPT = 0.75;

  private final @Nullable Bounds bounds;
  private final LargeJacobian jacobian;
  private final DampedNormalEquations system;
  private final NewtonSolver solver;
  private final @Nullable ActiveSet held;
  private final double[] right;
  private final double[] step;
  private final double[] correction;
  private final double[] other;
  private final double[] image;

  ProjectedStep(Run<VectorFunction> run, LargeJacobian jacobian, DampedNormalEquations system) {
    this.jacobian = jacobian;
    this.system = system;
    int size = run.problem().size();
    bounds = run.bounds().orElse(null);
    solver = new NewtonSolver(run, system, size);
    held = bounds == null ? null : new ActiveSet(size);
    right = new double[size];
    step = new double[size];
    correction = new double[bounds == null ? 0 : size];
    other = new double[correction.length];
    image = new double[run.problem().outputs()];
  }

  /** Sets {@code right} to −g, without the variables at an active bound, which it holds. */
  private void holdBlocked(double[] x, double[] gradient) {
    Vectors.scale(-1, gradient, right);
    if (bounds != null && held != null) {
      for (int j = 0; j < x.length; j++) {
        held.setHeld(j, bounds.blocks(j, x[j], gradient[j]));
      }
      held.mask(right);
    }
  }

  /** A lower bound on ‖PF‖ for one product: the projection of F on the scaled gradient's image. */
  double cauchyProjection(double[] x, double[] gradient) {
    holdBlocked(x, gradient);
    double[] squares = jacobian.columnSquares;
    Arrays.setAll(step, j -> squares[j] > 0 ? right[j] / squares[j] : 0);
    jacobian.multiply(step, image);
    double length = Vectors.norm(image);
    return length > 0 ? Vectors.dot(right, step) / length : 0;
  }

  /** √(gᵀ(JᵀJ + λD²)⁻¹g), which rises to ‖PF‖ as λ falls; NaN if the solve fails. */
  double projection(double[] x, double[] gradient, double damping, double tolerance) {
    holdBlocked(x, gradient);
    system.setDamping(damping);
    boolean solved = solver.solve(right, held, tolerance, step);
    return solved ? Math.sqrt(Math.max(0, Vectors.dot(right, step))) : Double.NaN;
  }

  /** Overwrites {@code trial}, and returns the decrease of ‖F + Js‖² that it gives. */
  double find(double[] x, double[] gradient, double damping, double tolerance, double[] trial) {
    projection(x, gradient, damping, tolerance);
    double decrease = projected(x, gradient, tolerance, trial);
    if (bounds == null || held == null || !isReleasing(bounds, x, gradient)) {
      return decrease;
    }
    for (int j = 0; j < x.length; j++) {
      held.setHeld(j, bounds.lower(j) == bounds.upper(j));
    }
    Vectors.scale(-1, gradient, right);
    held.mask(right);
    solver.solve(right, held, tolerance, step);
    double released = projected(x, gradient, tolerance, other);
    if (released > decrease) {
      Vectors.copy(other, trial);
    }
    return released > decrease ? released : decrease;
  }

  /** Whether some variables are about to leave their bounds, and others are still held. */
  private static boolean isReleasing(Bounds box, double[] x, double[] gradient) {
    boolean leaves = false;
    boolean stays = false;
    for (int j = 0; j < x.length; j++) {
      if ((x[j] == box.lower(j)) != (x[j] == box.upper(j))) {
        boolean blocked = box.blocks(j, x[j], gradient[j]);
        leaves |= !blocked;
        stays |= blocked;
      }
    }
    return leaves && stays;
  }

  /** Makes a trial of the step that has just been solved for, and returns its decrease. */
  private double projected(double[] x, double[] gradient, double tolerance, double[] trial) {
    double unbounded = decrease(gradient);
    for (int pass = 1; bounds != null && held != null; pass++) {
      if (!project(bounds, held, x, trial)) {
        return unbounded;
      }
      double projected = decrease(gradient);
      if (projected >= KEPT * unbounded || pass == MAX_PASSES) {
        return projected;
      }
      solver.multiply(step, right);
      Vectors.combine(-1, right, -1, gradient, right);
      held.mask(right);
      solver.solve(right, held, tolerance, correction);
      Vectors.addScaled(1, correction, step);
      unbounded = decrease(gradient);
    }
    Vectors.combine(1, x, 1, step, trial);
    return unbounded;
  }

  /** Moves x + step into the box and holds the variables that this moves, if there are any. */
  private boolean project(Bounds box, ActiveSet active, double[] x, double[] trial) {
    boolean moved = false;
    for (int j = 0; j < x.length; j++) {
      if (active.isHeld(j)) {
        trial[j] = step[j] == 0 ? x[j] : step[j] > 0 ? box.upper(j) : box.lower(j);
        continue;
      }
      trial[j] = box.clamp(j, x[j] + step[j]);
      if (trial[j] != x[j] + step[j] && !Double.isNaN(step[j])) {
        step[j] = trial[j] - x[j];
        active.setHeld(j, true);
        moved = true;
      }
    }
    return moved;
  }

  private double decrease(double[] gradient) {
    jacobian.multiply(step, image);
    return -2 * Vectors.dot(gradient, step) - Vectors.dot(image, image);
  }
}

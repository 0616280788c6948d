package dev.secant.method.equations.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.internal.Jacobians;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Work;

/** The current point of a run with its residual, a trial point, and the best earlier point. */
public final class Position {
  final Run<VectorFunction> run;
  final Jacobians jacobians;
  final JacobianFactors factors = new JacobianFactors(this);
  public final int size;
  double[] x;
  double[] residual;
  double norm;

  /** The last trial; after {@link #accept()}, the point before. */
  double[] trialX;

  double[] trialResidual;
  double trialNorm;

  /** ‖x‖, or NaN until a difference needs it. */
  private double xNorm = Double.NaN;

  private double[] bestX = new double[0];
  private double bestNorm = Double.POSITIVE_INFINITY;

  Position(Run<VectorFunction> run) {
    this.run = run;
    size = run.problem().size();
    run.reserve(8L * size);
    x = run.start();
    residual = new double[size];
    trialX = new double[size];
    trialResidual = new double[size];
    jacobians = new Jacobians(run, Jacobians.Differences.FORWARD);
    evaluate(x, residual);
    norm = Vectors.norm(residual);
  }

  /** A new work vector. */
  double[] vector() {
    run.reserve(size);
    return new double[size];
  }

  void evaluate(double[] point, double[] outputs) {
    run.evaluate(run.problem(), point, outputs);
  }

  /** Returns ‖F‖ at x + α·step, or infinity if that point or its residual is not finite. */
  double tryStep(double alpha, double[] step) {
    double largest =
        Parallel.max(
            size,
            (from, to) -> {
              BEST.combine(1, x, alpha, step, trialX, from, to);
              return BEST.maxAbs(trialX, from, to);
            });
    trialNorm = Double.POSITIVE_INFINITY;
    if (Double.isFinite(largest)) {
      evaluate(trialX, trialResidual);
      double found = Vectors.norm(trialResidual);
      trialNorm = Double.isNaN(found) ? trialNorm : found;
    }
    return trialNorm;
  }

  /** Moves to the last trial. */
  void accept() {
    if (trialNorm > norm && norm < bestNorm) {
      bestX = bestX.length == 0 ? vector() : bestX;
      Vectors.copy(x, bestX);
      bestNorm = norm;
    }
    double[] oldX = x;
    double[] oldResidual = residual;
    x = trialX;
    residual = trialResidual;
    norm = trialNorm;
    xNorm = Double.NaN;
    trialX = oldX;
    trialResidual = oldResidual;
  }

  void moveTo(double[] point) {
    evaluate(point, trialResidual);
    Vectors.copy(point, trialX);
    trialNorm = Vectors.norm(trialResidual);
    accept();
  }

  void moveToBest() {
    if (bestNorm < norm) {
      moveTo(bestX);
    }
  }

  /** Ends at the best point, without its residual. Returns whether that is another point. */
  boolean endAtBest() {
    if (bestNorm >= norm || bestX.length == 0) {
      return false;
    }
    x = bestX;
    norm = bestNorm;
    return true;
  }

  void tangent(double[] vector, double[] product) {
    if (Double.isNaN(xNorm) && !run.problem().hasTangent()) {
      xNorm = Vectors.norm(x);
    }
    jacobians.multiply(x, xNorm, residual, norm, vector, product);
  }

  void adjoint(double[] vector, double[] product) {
    run.count(Work.PRODUCTS, 1);
    run.problem().applyAdjoint(x, vector, product);
  }

  /** The halt for an algorithm whose derivatives are not finite; {@code what} is the subject. */
  Halt notFinite(String what) {
    return new Halt(
        Status.NOT_FINITE,
        what
            + " is NaN or infinite. "
            + run.problem().diagnose(x).map(cause -> cause + " ").orElse("")
            + "Start where the equations are smooth.");
  }
}

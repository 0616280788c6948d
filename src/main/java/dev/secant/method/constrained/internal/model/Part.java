package dev.secant.method.constrained.internal.model;

import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The objective or one block of constraints, with the working memory of one run. Its variables are
 * the problem's and then its own intermediates. Its rows are its outputs, and then the equations
 * that define the intermediates.
 */
abstract class Part {
  /** The outputs at the last evaluation. */
  final double[] values;

  /** The weight of each row in the Lagrangian. */
  final double[] weights;

  final int intermediates;

  /** The variables. Parts without intermediates share one array. */
  final double[] point;

  Part(double[] x, int outputs, int intermediates) {
    this.intermediates = intermediates;
    point = intermediates == 0 ? x : new double[x.length + intermediates];
    values = new double[outputs];
    weights = new double[outputs + intermediates];
  }

  /** Sets the values and the intermediates from x. */
  abstract void evaluate(double[] x);

  /** The Jacobian of the rows, in a kept pattern. */
  abstract DMatrixSparseCSC jacobian();

  /** Fills the Jacobian at the point last evaluated. */
  abstract void differentiate();

  /** The pattern of the Hessian, with both triangles; null if it is zero or unknown. */
  abstract @Nullable DMatrixSparseCSC hessian();

  /** Fills the Hessian of the weighted rows at the point. */
  abstract void assembleHessian();

  /** Whether there is curvature that {@link #hessian()} does not give. */
  abstract boolean lacksHessian();
}

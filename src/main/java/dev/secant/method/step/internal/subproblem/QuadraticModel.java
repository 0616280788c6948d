package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.internal.Vectors;
import org.ejml.data.DMatrixSparseCSC;

/** The model gᵀs + ½sᵀHs with the norm √(sᵀMs) of its trust region. H and M are symmetric. */
public final class QuadraticModel {
  public final DMatrixSparseCSC hessian;
  public final double[] gradient;
  public final DMatrixSparseCSC metric;

  public QuadraticModel(DMatrixSparseCSC hessian, double[] gradient, DMatrixSparseCSC metric) {
    this.hessian = hessian;
    this.gradient = gradient;
    this.metric = metric;
  }

  /** How far a step lowers the model. */
  public double decrease(double[] step) {
    return -Vectors.dot(gradient, step) - SparseMatrices.form(hessian, step, step) / 2;
  }

  public double norm(double[] step) {
    return Math.sqrt(SparseMatrices.form(metric, step, step));
  }
}

package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.ops.DConvertMatrixStruct;

/**
 * The exact trust-region step: (H + λM)s = −g with H + λM ⪰ 0, λ ≥ 0 and λ(Δ − ‖s‖) = 0. As in Moré
 * and Sorensen's method, λ comes from Newton's iteration on 1/‖s(λ)‖ = 1/Δ. It runs in the
 * eigenvectors of H, where the hard case is easy to detect.
 */
public final class MoreSorensen {
  /** The relative distance from the boundary at which the iteration ends. */
  private static final double BOUNDARY_TOLERANCE = 1e-13;

  private static final int LARGEST = 2000;

  private MoreSorensen() {}

  /** Refuses a size that dense factorisations would take minutes on. */
  public static void requireSmall(int size, String remedy) {
    if (size > LARGEST) {
      throw new IllegalArgumentException(
          "An exact trust-region step takes at most %s unknowns, not %s. %s"
              .formatted(LARGEST, size, remedy));
    }
  }

  /** The step, or zero if the model is not finite. */
  public static double[] step(QuadraticModel model, double radius) {
    int n = model.gradient.length;
    DMatrixRMaj hessian = DConvertMatrixStruct.convert(model.hessian, (DMatrixRMaj) null);
    DMatrixRMaj gradient = new DMatrixRMaj(model.gradient);
    if (MatrixFeatures_DDRM.hasUncountable(hessian)) {
      return new double[n];
    }
    var newton = LinearSolverFactory_DDRM.chol(n);
    if (newton.setA(hessian.copy())) {
      DMatrixRMaj step = new DMatrixRMaj(n, 1);
      newton.solve(gradient, step);
      CommonOps_DDRM.changeSign(step);
      if (model.norm(step.data) <= radius) {
        return step.data;
      }
    }
    // With M = LLᵀ, the variables Lᵀs make the region a ball.
    var cholesky = DecompositionFactory_DDRM.chol(n, true);
    if (!cholesky.decompose(DConvertMatrixStruct.convert(model.metric, (DMatrixRMaj) null))) {
      throw new IllegalArgumentException(
          "A prolongation has dependent columns, so that its level has no norm.");
    }
    DMatrixRMaj inverse = cholesky.getT(null);
    TriangularSolver_DDRM.invertLower(inverse.data, n);
    DMatrixRMaj scaled =
        CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(inverse, hessian, null), inverse, null);
    double[] inBall = inBall(scaled, CommonOps_DDRM.mult(inverse, gradient, null).data, radius);
    return CommonOps_DDRM.multTransA(inverse, new DMatrixRMaj(inBall), null).data;
  }

  private static double[] inBall(DMatrixRMaj hessian, double[] gradient, double radius) {
    int n = gradient.length;
    CommonOps_DDRM.add(0.5, hessian, 0.5, CommonOps_DDRM.transpose(hessian, null), hessian);
    var eigen = DecompositionFactory_DDRM.eig(n, true, true);
    double[] step = new double[n];
    if (!eigen.decompose(hessian)) {
      return step;
    }
    double[] values = new double[n];
    double[] components = new double[n];
    Arrays.setAll(values, i -> eigen.getEigenvalue(i).real);
    Arrays.setAll(components, i -> Vectors.dot(eigen.getEigenVector(i).data, gradient) / radius);
    double[] coordinates = inUnitBall(values, components);
    for (int i = 0; i < n; i++) {
      Vectors.addScaled(radius * coordinates[i], eigen.getEigenVector(i).data, step);
    }
    return step;
  }

  /** The problem for a diagonal Hessian and radius 1. */
  static double[] inUnitBall(double[] values, double[] components) {
    int n = values.length;
    int lowest = 0;
    for (int i = 1; i < n; i++) {
      lowest = values[i] < values[lowest] ? i : lowest;
    }
    // λ is counted from the least admissible value, so that a nearly hard case keeps its digits.
    double least = Math.min(0, values[lowest]);
    double lambda = 0;
    for (int i = 0; i < n; i++) {
      lambda = Math.max(lambda, Math.abs(components[i]) - (values[i] - least));
    }
    double[] step = new double[n];
    for (int iteration = 0; iteration < 200; iteration++) {
      double derivative = 0;
      for (int i = 0; i < n; i++) {
        double shifted = values[i] - least + lambda;
        step[i] = components[i] == 0 ? 0 : -components[i] / shifted;
        derivative += components[i] == 0 ? 0 : step[i] * step[i] / shifted;
      }
      double norm = Vectors.norm(step);
      if (norm <= 1 + BOUNDARY_TOLERANCE) {
        // The hard case: no λ reaches the boundary, and the lowest eigenvector makes up the rest.
        if (least < 0 && lambda == 0 && norm < 1) {
          step[lowest] = Math.sqrt((1 - norm) * (1 + norm));
        }
        break;
      }
      // The iterates rise to the root, as they start left of it on a concave function.
      lambda += (norm - 1) * norm * norm / derivative;
    }
    Vectors.scale(1 / Math.max(1, Vectors.norm(step)), step, step);
    return step;
  }
}

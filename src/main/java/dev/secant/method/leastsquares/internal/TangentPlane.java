package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The span of some columns of a Jacobian, by the singular values of those columns at unit length.
 * Its rank therefore does not depend on the variables' units.
 */
public final class TangentPlane {
  /** Singular values below this fraction of the largest are rounding, for exact derivatives. */
  public static final double EXACT = 1e-13;

  /** The same for central differences, which keep about eleven digits. */
  public static final double DIFFERENCED = 1e-9;

  private record Direction(double value, double[] left, double[] right) {}

  private final IncrementalQr qr;
  private final double cutoff;
  private final int[] variables;
  private final double[] norms;
  private final List<Direction> kept = new ArrayList<>();

  private final List<double[]> nullSpace = new ArrayList<>();

  /** The squared length of each unit vector's projection on the null space. */
  private final double[] inNullSpace;

  /** The span of the chosen variables' columns, without singular values below the cutoff. */
  public TangentPlane(IncrementalQr qr, int[] chosen, double cutoff) {
    this.qr = qr;
    this.cutoff = cutoff;
    norms = new double[qr.unknowns()];
    Arrays.setAll(norms, j -> Vectors.norm(qr.column(j)));
    variables = Arrays.stream(chosen).filter(j -> norms[j] > 0).toArray();
    inNullSpace = new double[norms.length];
    Arrays.setAll(inNullSpace, j -> norms[j] > 0 ? 0 : 1);
    if (variables.length > 0) {
      decompose();
    }
  }

  private void decompose() {
    DMatrixRMaj matrix = new DMatrixRMaj(norms.length + 1, variables.length);
    for (int k = 0; k < variables.length; k++) {
      for (int i = 0; i < matrix.numRows; i++) {
        double entry = qr.column(variables[k])[i] / norms[variables[k]];
        matrix.set(i, k, Math.abs(entry) < 1e-30 ? 0 : entry); // Their squares would underflow.
      }
    }
    var svd = DecompositionFactory_DDRM.svd(matrix.numRows, matrix.numCols, true, true, true);
    if (!svd.decompose(matrix)) {
      throw new Halt(
          Status.BREAKDOWN, "The Jacobian's singular values did not converge. Try another start.");
    }
    double[] values = Arrays.copyOf(svd.getSingularValues(), variables.length);
    DMatrixRMaj left = svd.getU(null, false);
    DMatrixRMaj right = svd.getV(null, false);
    double least = cutoff * Vectors.maxAbs(values);
    for (int k = 0; k < values.length; k++) {
      double[] axis = new double[norms.length];
      for (int i = 0; i < variables.length; i++) {
        axis[variables[i]] = right.get(i, k);
      }
      if (values[k] > least) {
        kept.add(new Direction(values[k], CommonOps_DDRM.extractColumn(left, k, null).data, axis));
      } else {
        nullSpace.add(axis);
        Arrays.setAll(inNullSpace, j -> inNullSpace[j] + axis[j] * axis[j]);
      }
    }
  }

  /** The span of other columns of the same Jacobian. */
  public TangentPlane of(int[] chosen) {
    return new TangentPlane(qr, chosen, cutoff);
  }

  /** The rank of all the columns, without singular values below another fraction of the largest. */
  public int rank(double otherCutoff) {
    return new TangentPlane(qr, IntStream.range(0, qr.unknowns()).toArray(), otherCutoff).rank();
  }

  public int rank() {
    return kept.size();
  }

  /** ‖PF‖, the length of the residual's projection on the plane. */
  public double projectedNorm() {
    return Vectors.norm(
        kept.stream().mapToDouble(along -> Vectors.dot(along.left, qr.residual())).toArray());
  }

  /** The s of least scaled length that minimises ‖Js + Q target‖. */
  public double[] solve(double[] target) {
    double[] step = new double[norms.length];
    for (Direction along : kept) {
      Vectors.addScaled(-Vectors.dot(along.left, target) / along.value, along.right, step);
    }
    for (int j : variables) {
      step[j] /= norms[j];
    }
    return step;
  }

  /** Whether no change of the other variables can make up for a change of this one. */
  public boolean determines(int variable) {
    return inNullSpace[variable] <= cutoff;
  }

  /**
   * √(gᵀ(JᵀJ)⁻¹g) for the gradient g of some function of the chosen variables. It is infinite if
   * the function changes in a direction that J does not determine.
   */
  public double deviation(double[] gradient) {
    double[] scaled = new double[norms.length];
    for (int j = 0; j < scaled.length; j++) {
      if (norms[j] == 0 && gradient[j] != 0) {
        return Double.POSITIVE_INFINITY;
      }
      scaled[j] = gradient[j] == 0 ? 0 : gradient[j] / norms[j];
    }
    double limit = Math.sqrt(cutoff) * Vectors.norm(scaled);
    if (nullSpace.stream().anyMatch(axis -> Math.abs(Vectors.dot(axis, scaled)) > limit)) {
      return Double.POSITIVE_INFINITY;
    }
    return Vectors.norm(
        kept.stream()
            .mapToDouble(along -> Vectors.dot(along.right, scaled) / along.value)
            .toArray());
  }

  /** A determined variable's row of a matrix S with SSᵀ = (JᵀJ)⁻¹. */
  public double[] covarianceFactor(int variable) {
    return kept.stream()
        .mapToDouble(along -> along.right[variable] / along.value / norms[variable])
        .toArray();
  }
}

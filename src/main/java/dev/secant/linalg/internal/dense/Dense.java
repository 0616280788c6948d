package dev.secant.linalg.internal.dense;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.Columns;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Small operators written out as matrices, and the eigenpairs of symmetric ones. */
public final class Dense {
  /** The most columns for which a dense eigendecomposition takes under a minute. */
  public static final int LARGEST = 2000;

  /**
   * Eigenvalues in ascending order, with {@code vectors[i]} the unit vector of {@code values[i]}.
   */
  public record Eigenpairs(double[] values, double[][] vectors) {}

  private Dense() {}

  /** The entries of an operator, by one product for each column. */
  public static DMatrixRMaj of(LinearOperator operator) {
    DMatrixRMaj matrix = new DMatrixRMaj(operator.rows(), operator.columns());
    Columns.each(
        operator,
        () -> {},
        (column, j) -> {
          for (int i = 0; i < column.length; i++) {
            matrix.set(i, j, column[i]);
          }
        });
    return matrix;
  }

  /** The eigenpairs of the symmetric part of a matrix. */
  public static Eigenpairs eigenpairs(DMatrixRMaj matrix) {
    int size = matrix.numRows;
    if (size == 0) {
      return new Eigenpairs(new double[0], new double[0][]);
    }
    DMatrixRMaj symmetric = CommonOps_DDRM.transpose(matrix, null);
    double largest = CommonOps_DDRM.elementMaxAbs(matrix);
    double unit = largest > 0 ? Math.scalb(1.0, Math.getExponent(largest)) : 1;
    CommonOps_DDRM.add(0.5 / unit, matrix, 0.5 / unit, symmetric, symmetric);
    var decomposition = DecompositionFactory_DDRM.eig(size, true, true);
    if (Vectors.firstNonFinite(symmetric.data) >= 0 || !decomposition.decompose(symmetric)) {
      throw new IllegalArgumentException(
          "The matrix has no eigendecomposition; check that its entries are finite.");
    }
    double[] values = new double[size];
    double[][] vectors = new double[size][];
    int next = 0;
    for (int i :
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> decomposition.getEigenvalue(j).real))
            .toList()) {
      values[next] = unit * decomposition.getEigenvalue(i).real;
      vectors[next++] = decomposition.getEigenVector(i).data;
    }
    return new Eigenpairs(values, vectors);
  }
}

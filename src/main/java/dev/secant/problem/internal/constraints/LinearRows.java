package dev.secant.problem.internal.constraints;

import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.SparsePattern;
import dev.secant.problem.VectorFunction;
import java.util.Arrays;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** The function Ax. */
public final class LinearRows implements VectorFunction {
  private static final long serialVersionUID = 1;

  private final DMatrixSparseCSC matrix;

  /** Copies the matrix, whose entries must be finite. */
  public LinearRows(DMatrix given) {
    matrix = SparseBuilder.copyOf(given);
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        if (!Double.isFinite(matrix.nz_values[k])) {
          throw new IllegalArgumentException(
              "The constraint matrix has %s in row %s, column %s; give finite numbers."
                  .formatted(matrix.nz_values[k], matrix.nz_rows[k], j));
        }
      }
    }
  }

  /** The matrix itself, which must not change. */
  public DMatrixSparseCSC matrix() {
    return matrix;
  }

  @Override
  public int size() {
    return matrix.numCols;
  }

  @Override
  public int outputs() {
    return matrix.numRows;
  }

  @Override
  public String name() {
    return "Ax";
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    Arrays.fill(outputs, 0);
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        outputs[matrix.nz_rows[k]] += matrix.nz_values[k] * x[j];
      }
    }
  }

  @Override
  public boolean hasTangent() {
    return true;
  }

  @Override
  public boolean hasAdjoint() {
    return true;
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    evaluate(vector, product);
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    for (int j = 0; j < matrix.numCols; j++) {
      double sum = 0;
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        sum += matrix.nz_values[k] * vector[matrix.nz_rows[k]];
      }
      product[j] = sum;
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LinearRows rows
        && SparsePattern.of(matrix).matches(rows.matrix)
        && Arrays.equals(
            matrix.nz_values, 0, matrix.nz_length, rows.matrix.nz_values, 0, matrix.nz_length);
  }

  @Override
  public int hashCode() {
    return matrix.nz_length;
  }
}

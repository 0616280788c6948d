package dev.secant.problem.internal.assembly;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.StoredOperator;
import dev.secant.linalg.internal.sparse.Columns;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.problem.Hessian;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The symmetric part of a user's Hessian that is {@code LinearOperator.of(matrix)}. Such a matrix
 * may omit entries that happen to be zero, so the pattern is the union of all those seen.
 */
final class UserMatrixAssembly implements HessianAssembly {
  private final Hessian hessian;
  private DMatrixSparseCSC matrix;

  private UserMatrixAssembly(Hessian hessian, DMatrixSparseCSC first) {
    this.hessian = hessian;
    matrix = union(first, first);
  }

  static Optional<HessianAssembly> of(Hessian hessian, double[] x) {
    return hessian.at(x) instanceof StoredOperator stored
        ? Optional.of(new UserMatrixAssembly(hessian, entriesOf(stored, x.length)))
        : Optional.empty();
  }

  @Override
  public long entries() {
    return matrix.nz_length;
  }

  @Override
  public long bytes() {
    return 0;
  }

  @Override
  public DMatrixSparseCSC matrix() {
    return matrix;
  }

  @Override
  public DMatrixSparseCSC assemble(double[] x) {
    DMatrixSparseCSC given = entriesOf(hessian.at(x), x.length);
    while (!fill(given)) {
      matrix = union(matrix, given);
    }
    return matrix;
  }

  private static DMatrixSparseCSC entriesOf(LinearOperator operator, int size) {
    if (operator.rows() != size || operator.columns() != size) {
      throw new IllegalArgumentException(
          "The Hessian is %s × %s, but the objective has %s variables."
              .formatted(operator.rows(), operator.columns(), size));
    }
    return operator instanceof StoredOperator stored
        ? stored.entries()
        : Columns.sparse(operator, () -> {});
  }

  /** Returns false if the pattern lacks one of the entries. */
  private boolean fill(DMatrixSparseCSC given) {
    Arrays.fill(matrix.nz_values, 0);
    for (int j = 0; j < given.numCols; j++) {
      for (int k = given.col_idx[j]; k < given.col_idx[j + 1]; k++) {
        int i = given.nz_rows[k];
        int position = position(i, j);
        if (position < 0) {
          return false;
        }
        matrix.nz_values[position] += 0.5 * given.nz_values[k];
        matrix.nz_values[position(j, i)] += 0.5 * given.nz_values[k];
      }
    }
    return true;
  }

  private int position(int row, int column) {
    return Arrays.binarySearch(
        matrix.nz_rows, matrix.col_idx[column], matrix.col_idx[column + 1], row);
  }

  /** Zeros on the diagonal, on the patterns of both matrices, and on those of their transposes. */
  private static DMatrixSparseCSC union(DMatrixSparseCSC a, DMatrixSparseCSC b) {
    SparseBuilder builder = new SparseBuilder(a.numRows, a.numCols);
    for (int j = 0; j < a.numCols; j++) {
      builder.add(j, j);
    }
    addSymmetric(a, builder);
    if (b != a) {
      addSymmetric(b, builder);
    }
    return builder.build();
  }

  private static void addSymmetric(DMatrixSparseCSC matrix, SparseBuilder builder) {
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        builder.add(matrix.nz_rows[k], j);
        builder.add(j, matrix.nz_rows[k]);
      }
    }
  }
}

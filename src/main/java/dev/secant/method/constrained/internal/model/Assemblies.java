package dev.secant.method.constrained.internal.model;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Hessian;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.element.ElementDifferences;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** Finds a way to write a Hessian as a matrix with a pattern that never changes. */
final class Assemblies {
  /**
   * Up to this size, a Hessian that only multiplies is written out by a product for each column.
   */
  private static final int LARGEST_BY_PRODUCTS = 1000;

  private Assemblies() {}

  /** Null if there is no affordable way. */
  static @Nullable HessianAssembly of(Hessian hessian, double[] x, ElementDifferences differences) {
    HessianAssembly own =
        hessian instanceof HessianAssembly.Source source
            ? source.assembly(differences).orElse(null)
            : null;
    return own != null || x.length > LARGEST_BY_PRODUCTS
        ? own
        : new ByProducts(hessian, dense(x.length, x.length));
  }

  /** A matrix of zeros that stores every entry. */
  static DMatrixSparseCSC dense(int rows, int columns) {
    DMatrixSparseCSC matrix =
        new DMatrixSparseCSC(rows, columns, Math.multiplyExact(rows, columns));
    Arrays.setAll(matrix.col_idx, j -> j * rows);
    Arrays.setAll(matrix.nz_rows, k -> k % rows);
    matrix.nz_length = rows * columns;
    matrix.indicesSorted = true;
    return matrix;
  }

  /** Replaces a square matrix that stores every entry by its symmetric part. */
  static void symmetrize(double[] entries, int size) {
    for (int j = 0; j < size; j++) {
      for (int i = 0; i < j; i++) {
        double mean = 0.5 * (entries[j * size + i] + entries[i * size + j]);
        entries[j * size + i] = mean;
        entries[i * size + j] = mean;
      }
    }
  }

  /**
   * Copies a matrix into a kept pattern.
   *
   * @return false if a nonzero entry has no place there
   */
  static boolean copyInto(DMatrixSparseCSC from, DMatrixSparseCSC kept) {
    Arrays.fill(kept.nz_values, 0);
    for (int j = 0; j < from.numCols; j++) {
      for (int k = from.col_idx[j]; k < from.col_idx[j + 1]; k++) {
        int at =
            Arrays.binarySearch(
                kept.nz_rows, kept.col_idx[j], kept.col_idx[j + 1], from.nz_rows[k]);
        if (at >= 0) {
          kept.nz_values[at] += from.nz_values[k];
        } else if (from.nz_values[k] != 0) {
          return false;
        }
      }
    }
    return true;
  }

  private record ByProducts(Hessian hessian, DMatrixSparseCSC matrix) implements HessianAssembly {
    @Override
    public long entries() {
      return matrix.nz_length;
    }

    @Override
    public long bytes() {
      return 0;
    }

    @Override
    public DMatrixSparseCSC assemble(double[] x) {
      LinearOperator operator = hessian.at(x);
      double[] unit = new double[x.length];
      double[] column = new double[x.length];
      for (int j = 0; j < x.length; j++) {
        unit[j] = 1;
        operator.apply(unit, column);
        unit[j] = 0;
        System.arraycopy(column, 0, matrix.nz_values, j * x.length, x.length);
      }
      symmetrize(matrix.nz_values, x.length);
      return matrix;
    }
  }
}

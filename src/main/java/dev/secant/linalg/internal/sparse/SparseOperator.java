package dev.secant.linalg.internal.sparse;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.StoredOperator;
import dev.secant.linalg.internal.parallel.Parallel;
import org.ejml.data.DMatrixSparseCSC;

/** A copy of a sparse matrix that multiplies block by block. */
public interface SparseOperator extends StoredOperator {
  /** By diagonals if the matrix has few, as a stencil's has, and otherwise by rows. */
  static SparseOperator of(DMatrixSparseCSC matrix) {
    return SparseDiagonals.of(matrix).orElseGet(() -> new SparseRows(matrix));
  }

  /** Overwrites a range of the product's rows. */
  void multiply(double[] vector, double[] product, int from, int to);

  @Override
  default void apply(double[] vector, double[] product) {
    Parallel.blocks(rows(), (from, to) -> multiply(vector, product, from, to));
  }

  /** Sets q = Ap and returns pᵀq, summing each block while it is still in the cache. */
  default double quadraticForm(double[] p, double[] q) {
    return Parallel.sum(
        rows(),
        (from, to) -> {
          multiply(p, q, from, to);
          return BEST.dot(p, q, from, to);
        });
  }
}

package dev.secant.problem;

import org.ejml.data.DMatrixSparseCSC;

/** The Jacobian of a vector function as a matrix, for Newton methods and preconditioners. */
@FunctionalInterface
public interface SparseJacobian extends Structure {
  /**
   * A new matrix with a row for each output and a column for each unknown. Its indices are sorted
   * and its pattern is the same at every point, so it may store zeros.
   */
  DMatrixSparseCSC at(double[] x);
}

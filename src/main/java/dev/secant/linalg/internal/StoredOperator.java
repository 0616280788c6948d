package dev.secant.linalg.internal;

import dev.secant.linalg.LinearOperator;
import org.ejml.data.DMatrixSparseCSC;

/** An operator that was made from a matrix, and can give its entries without products. */
public interface StoredOperator extends LinearOperator {
  /** A new matrix of the entries. Their indices need not be sorted or distinct. */
  DMatrixSparseCSC entries();
}

package dev.secant.linalg.internal;

import dev.secant.linalg.LinearOperator;
import org.ejml.data.DMatrixSparseCSC;

/** An operator that holds a copy of a matrix's entries. */
public interface StoredOperator extends LinearOperator {
  /** A bound on the number of entries. */
  long entryCount();

  /** The entries in a new compressed matrix with sorted indices. */
  DMatrixSparseCSC entries();
}

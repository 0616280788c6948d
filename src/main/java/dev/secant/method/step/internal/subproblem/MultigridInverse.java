package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.multigrid.AlgebraicMultigrid;
import dev.secant.method.step.internal.bounds.ActiveSet;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** A V-cycle, on the levels of a hierarchy or on algebraic ones. */
record MultigridInverse(AlgebraicMultigrid multigrid, Runnable poll) implements MatrixInverse {
  /** A set-up on 160,000 nodes of a triangulation took as long as this many iterations. */
  private static final int SET_UP_ITERATIONS = 10;

  @Override
  public LinearOperator of(DMatrixSparseCSC matrix, @Nullable ActiveSet held) {
    boolean[] flags = null;
    if (held != null) {
      flags = new boolean[matrix.numCols];
      for (int i = 0; i < flags.length; i++) {
        flags[i] = held.isHeld(i);
      }
    }
    return multigrid.cycle(matrix, flags, poll);
  }

  @Override
  public int costInIterations() {
    return SET_UP_ITERATIONS;
  }
}

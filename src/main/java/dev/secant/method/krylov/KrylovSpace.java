package dev.secant.method.krylov;

/**
 * The Krylov space of a reorthogonalised run of conjugate gradients or CGLS, as a detail of the
 * result. Preconditioners made from it accumulate onto the one that the run used, so they apply to
 * the original matrix.
 */
public interface KrylovSpace {
  /** The number of steps that span the space. */
  int size();

  /** The estimates of eigenpairs from this space. */
  RitzPairs ritzPairs();

  /** The L-BFGS preconditioner from all the steps (Morales and Nocedal, 2000). */
  default Preconditioner lbfgs() {
    return lbfgs(size());
  }

  /** The L-BFGS preconditioner from the first steps, up to the given number. */
  Preconditioner lbfgs(int pairs);
}

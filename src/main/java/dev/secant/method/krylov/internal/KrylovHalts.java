package dev.secant.method.krylov.internal;

import dev.secant.run.Halt;
import dev.secant.run.Status;

/** The ends that Krylov solves share, each with its remedy. */
public final class KrylovHalts {
  private KrylovHalts() {}

  static Halt notFinite() {
    return new Halt(
        Status.NOT_FINITE,
        "A product with the matrix or the preconditioner is NaN or infinite. Check their entries,"
            + " and scale them if they are huge.");
  }

  public static Halt indefinitePreconditioner() {
    return new Halt(
        Status.BREAKDOWN,
        "The preconditioner is not positive definite: rᵀHr ≤ 0 for a residual r. Give one that is,"
            + " or none.");
  }
}

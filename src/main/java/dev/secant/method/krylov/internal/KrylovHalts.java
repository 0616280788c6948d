package dev.secant.method.krylov.internal;

import dev.secant.run.Halt;
import dev.secant.run.Status;

/** The failures common to linear solvers, each with its remedy. */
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

  static Halt inconsistentSystem() {
    return new Halt(
        Status.STALLED,
        "The equations contradict each other: the point is a"
            + " least-squares solution, but its residual is not small. Use"
            + " until(relativeGradient(1e-10)) to accept it.");
  }

  static Halt illConditioned(double error, String remedy) {
    return new Halt(Status.ROUNDING_LIMIT, trustedDigits(error) + " " + remedy);
  }

  /** Puts an estimate of the relative error into words. */
  static String trustedDigits(double error) {
    int digits = error < 1 ? (int) -Math.log10(error) : 0;
    return "The system is ill-conditioned: "
        + (digits == 0 ? "no digit" : digits == 1 ? "about 1 digit" : "about " + digits + " digits")
        + " of x can be trusted.";
  }
}

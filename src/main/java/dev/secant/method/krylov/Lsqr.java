package dev.secant.method.krylov;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.internal.KrylovOptions;
import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.method.krylov.internal.LinearSolverRequest.Kind;
import dev.secant.method.krylov.internal.LsqrStepper;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * LSQR, for least squares with a matrix of any shape and rank. From 0 and without a preconditioner,
 * it finds the solution of least norm.
 *
 * <p>C. C. Paige and M. A. Saunders, <i>LSQR: an algorithm for sparse linear equations and sparse
 * least squares</i>, 1982.
 */
public final class Lsqr implements LinearSolver {
  static {
    LinearSolverRequest.register(Lsqr.class, lsqr -> lsqr.options.request(Kind.LSQR));
  }

  private final @Nullable String name;
  private final KrylovOptions options;

  private Lsqr(@Nullable String name, KrylovOptions options) {
    this.name = name;
    this.options = options;
  }

  /** The method with its default settings. */
  public static Lsqr standard() {
    return new Lsqr(null, KrylovOptions.PLAIN);
  }

  /** Sets H = LLᵀ, which approximates (AᵀA)⁻¹. The iterates are those of LSQR on AL. */
  public Lsqr preconditioner(LinearOperator inverse) {
    return new Lsqr(name, options.withPreconditioner(inverse));
  }

  /** Keeps the right Lanczos vectors orthogonal, storing one or two vectors for each step. */
  public Lsqr reorthogonalized() {
    return new Lsqr(name, options.withReorthogonalization());
  }

  /** Sets the number of latest steps, 4 by default, that estimate the energy-norm error. */
  public Lsqr delay(int steps) {
    return new Lsqr(name, options.withDelay(steps));
  }

  /** Sets the name that tables and plots show. */
  public Lsqr named(String label) {
    return new Lsqr(label, options);
  }

  @Override
  public String name() {
    return name != null ? name : options.label("LSQR");
  }

  @Override
  public Stepper start(Run<LinearSystem> run) {
    return LsqrStepper.start(run, options);
  }

  @Override
  public String toString() {
    return "lsqr()" + options;
  }
}

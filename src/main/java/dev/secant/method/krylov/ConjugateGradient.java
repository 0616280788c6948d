package dev.secant.method.krylov;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.internal.ConjugateGradientStepper;
import dev.secant.method.krylov.internal.KrylovOptions;
import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.method.krylov.internal.LinearSolverRequest.Kind;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Conjugate gradients for a symmetric positive definite matrix, and their least-squares form CGLS.
 * A reorthogonalised run has the details {@link RitzPairs} and {@link KrylovSpace}.
 *
 * <p>M. R. Hestenes and E. Stiefel, <i>Methods of conjugate gradients for solving linear
 * systems</i>, 1952.
 */
public final class ConjugateGradient implements LinearSolver {
  static {
    LinearSolverRequest.register(
        ConjugateGradient.class,
        cg -> cg.options.request(cg.cgls ? Kind.LSQR : Kind.CONJUGATE_GRADIENT));
  }

  private final @Nullable String name;
  private final boolean cgls;
  private final KrylovOptions options;

  private ConjugateGradient(@Nullable String name, boolean cgls, KrylovOptions options) {
    this.name = name;
    this.cgls = cgls;
    this.options = options;
  }

  /** The plain method. On a rectangular matrix it solves the normal equations AᵀAx = Aᵀb. */
  public static ConjugateGradient standard() {
    return new ConjugateGradient(null, false, KrylovOptions.PLAIN);
  }

  /** CGLS, for least squares: the same iterates as on the normal equations, but more accurate. */
  public static ConjugateGradient cgls() {
    return new ConjugateGradient(null, true, KrylovOptions.PLAIN);
  }

  /** Sets a symmetric positive definite H that approximates A⁻¹, or (AᵀA)⁻¹ in least squares. */
  public ConjugateGradient preconditioner(LinearOperator inverse) {
    return new ConjugateGradient(name, cgls, options.withPreconditioner(inverse));
  }

  /**
   * Keeps the residuals orthogonal, so that the run ends within n steps. It stores a vector for
   * each step, or two with a preconditioner, and is worthwhile when products are expensive.
   */
  public ConjugateGradient reorthogonalized() {
    return new ConjugateGradient(name, cgls, options.withReorthogonalization());
  }

  /**
   * Solves directly within the span of some vectors, such as Ritz vectors, and iterates on the
   * rest. Each vector costs one product with the matrix at the start.
   */
  public ConjugateGradient deflating(double[]... vectors) {
    return new ConjugateGradient(name, cgls, options.withDeflated(vectors));
  }

  /** Sets the number of latest steps, 4 by default, that estimate the energy-norm error. */
  public ConjugateGradient delay(int steps) {
    return new ConjugateGradient(name, cgls, options.withDelay(steps));
  }

  /** Sets the name that tables and plots show. */
  public ConjugateGradient named(String label) {
    return new ConjugateGradient(label, cgls, options);
  }

  @Override
  public String name() {
    return name != null ? name : options.label(cgls ? "CGLS" : "CG");
  }

  @Override
  public Stepper start(Run<LinearSystem> run) {
    return ConjugateGradientStepper.start(run, options, cgls);
  }

  @Override
  public String toString() {
    return (cgls ? "cgls()" : "conjugateGradient()") + options;
  }
}

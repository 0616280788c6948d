package dev.secant.method.leastsquares;

import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.method.leastsquares.internal.LevenbergMarquardtStepper;
import dev.secant.method.leastsquares.internal.sparse.SparseLevenbergMarquardtStepper;
import dev.secant.method.step.internal.subproblem.NewtonSystems;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import dev.secant.problem.internal.fit.Reduction;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Levenberg-Marquardt: each step solves (JᵀJ + λD²)s = −JᵀF with D from the norms of J's columns,
 * so the iterates do not depend on the variables' units. It keeps to bounds. Small problems and
 * fits are solved by dense QR within a trust region, and large ones by conjugate gradients, sparse
 * Cholesky or multigrid. Its history has the columns "stationarity" and "damping", which is λ.
 *
 * <p>The stationarity is ‖PF‖ / (‖F‖ + 10⁻⁶ size), where P projects on the columns of J whose
 * variables are not at an active bound: the cosine of the angle between the residuals and the
 * model's tangent plane. The size is Σ|xⱼ|‖Jⱼ‖, plus the norm of a fit's data; it lets residuals
 * pass that are rounding.
 *
 * <p>J. J. Moré, <i>The Levenberg-Marquardt algorithm: implementation and theory</i>, 1978.
 */
public final class LevenbergMarquardt implements LeastSquaresSolver {
  /** Beyond this, one dense factorisation takes many seconds. */
  private static final int MAX_DENSE_UNKNOWNS = 1000;

  /** Up to these sizes, the dense method is quick even where the Jacobian is sparse. */
  private static final int SMALL_UNKNOWNS = 200;

  private static final long SMALL_ENTRIES = 10_000_000;

  /** The most entries, 800 MB, of a Jacobian that is written out in full. */
  private static final long MAX_DENSE_ENTRIES = 100_000_000;

  private static final LevenbergMarquardt STANDARD =
      new LevenbergMarquardt("Levenberg-Marquardt", null);

  private final String name;
  private final @Nullable LinearSolver solver;

  private LevenbergMarquardt(String name, @Nullable LinearSolver solver) {
    this.name = name;
    this.solver = solver;
  }

  /** The method with its default settings. */
  public static LevenbergMarquardt standard() {
    return STANDARD;
  }

  /**
   * Chooses how (JᵀJ + λD²)s = −JᵀF is solved. By default the choice follows the problem's size and
   * the predicted cost. A fit always uses its dense QR factorisation, and takes only {@code
   * direct()}.
   *
   * @param linear {@code direct()} for sparse Cholesky; or {@code conjugateGradient()} for products
   *     alone, preconditioned by the diagonal or by your own approximation of (JᵀJ)⁻¹
   * @throws IllegalArgumentException for any other solver or setting of one
   */
  public LevenbergMarquardt linearSolver(LinearSolver linear) {
    NewtonSystems.requireSymmetric(linear);
    return new LevenbergMarquardt(name, linear);
  }

  /** Sets the name that tables and plots show. */
  public LevenbergMarquardt named(String label) {
    return new LevenbergMarquardt(label, solver);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean supportsBounds() {
    return true;
  }

  @Override
  public Stepper start(Run<VectorFunction> run) {
    VectorFunction function = run.problem();
    boolean fit = function.structure(Reduction.class).isPresent();
    if (fit
        && solver != null
        && LinearSolverRequest.of(solver).kind() != LinearSolverRequest.Kind.DIRECT) {
      throw new IllegalArgumentException(
          "A fit cannot honour linearSolver("
              + solver
              + "), since it factorises its rows as they stream by. Leave it out, or use gaussNewton().");
    }
    if (!fit && (solver != null || !suitsDense(function))) {
      return new SparseLevenbergMarquardtStepper(run, solver);
    }
    run.reserve(16L * function.size() * function.size());
    return new LevenbergMarquardtStepper(run);
  }

  private static boolean suitsDense(VectorFunction function) {
    long entries = (long) function.size() * function.outputs();
    if (function.size() <= SMALL_UNKNOWNS && entries <= SMALL_ENTRIES) {
      return true;
    }
    boolean sparse =
        JacobianAssembly.of(function).filter(own -> own.entries() < entries / 4).isPresent();
    return !sparse && function.size() <= MAX_DENSE_UNKNOWNS && entries <= MAX_DENSE_ENTRIES;
  }

  @Override
  public String toString() {
    return "levenbergMarquardt()" + (solver == null ? "" : ".linearSolver(" + solver + ")");
  }
}

package dev.secant.method.leastsquares;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.Recycling;
import dev.secant.method.krylov.internal.EnergyEstimate;
import dev.secant.method.krylov.internal.KrylovOptions;
import dev.secant.method.krylov.internal.KrylovSequence;
import dev.secant.method.krylov.internal.RecyclingPlan;
import dev.secant.method.leastsquares.internal.GaussNewtonStepper;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Linearization;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Truncated Gauss-Newton: each step solves JᵀJs = −JᵀF inexactly, by conjugate gradients, with only
 * products by J and Jᵀ. On an assimilation it is incremental 4D-Var. Its history has the columns
 * "innerIterations" and "step", the step length along s.
 *
 * <p>S. Gratton, <i>Optimization methods for variational data assimilation</i>, 2006.
 */
public final class GaussNewton implements LeastSquaresSolver {
  private static final GaussNewton STANDARD =
      new GaussNewton(
          null,
          List.of(Rules.recorded(EnergyEstimate.RELATIVE, 0.01)),
          KrylovOptions.PLAIN,
          RecyclingPlan.of(RecyclingPlan.Kind.NONE),
          false);

  private final @Nullable String name;
  private final List<Stop> inner;
  private final KrylovOptions options;
  private final RecyclingPlan plan;
  private final boolean fullSteps;

  private GaussNewton(
      @Nullable String name,
      List<Stop> inner,
      KrylovOptions options,
      RecyclingPlan plan,
      boolean fullSteps) {
    this.name = name;
    this.inner = inner;
    this.options = options;
    this.plan = plan;
    this.fullSteps = fullSteps;
  }

  /** The method with its default settings. */
  public static GaussNewton standard() {
    return STANDARD;
  }

  /**
   * Ends each inner solve at the first of these stops that holds: iterations, relativeResidual,
   * energyError, relativeEnergyError or noiseLevel. The default is relativeEnergyError(0.01).
   */
  public GaussNewton inner(Stop... stops) {
    return new GaussNewton(name, KrylovSequence.checked(stops), options, plan, fullSteps);
  }

  /** Keeps the inner residuals orthogonal, storing one or two vectors for each inner iteration. */
  public GaussNewton reorthogonalized() {
    return new GaussNewton(name, inner, options.withReorthogonalization(), plan, fullSteps);
  }

  /**
   * Preconditions each inner solve by those before it, which are then reorthogonalised. By default,
   * none.
   */
  public GaussNewton recycling(Recycling recycling) {
    return new GaussNewton(name, inner, options, RecyclingPlan.of(recycling), fullSteps);
  }

  /** Sets a first-level preconditioner, which approximates (JᵀJ)⁻¹. */
  public GaussNewton preconditioner(LinearOperator inverse) {
    return new GaussNewton(name, inner, options.withPreconditioner(inverse), plan, fullSteps);
  }

  /** Sets the steps, 4 by default, that the estimate of the energy-norm error looks back over. */
  public GaussNewton delay(int steps) {
    return new GaussNewton(name, inner, options.withDelay(steps), plan, fullSteps);
  }

  /** Takes full steps, as operational 4D-Var does, even if the value rises. */
  public GaussNewton fullSteps() {
    return new GaussNewton(name, inner, options, plan, true);
  }

  /** Sets the name that tables and plots show. */
  public GaussNewton named(String label) {
    return new GaussNewton(label, inner, options, plan, fullSteps);
  }

  @Override
  public String name() {
    if (name != null) {
      return name;
    }
    return "Gauss-Newton" + (plan.kind() == RecyclingPlan.Kind.NONE ? "" : ", " + plan.name());
  }

  @Override
  public Stepper start(Run<VectorFunction> run) {
    VectorFunction function = run.problem();
    int rows = function.outputs();
    run.reserve(11L * function.size() + 2L * rows);
    int degrees =
        function
            .structure(Linearization.Source.class)
            .map(Linearization.Source::degreesOfFreedom)
            .orElse(rows);
    return new GaussNewtonStepper(
        run, new KrylovSequence(run, options, plan, inner, rows, degrees), fullSteps);
  }

  @Override
  public String toString() {
    return "gaussNewton()"
        + (inner.toString().equals(STANDARD.inner.toString())
            ? ""
            : inner.stream().map(Stop::toString).collect(Collectors.joining(", ", ".inner(", ")")))
        + options
        + (plan.kind() == RecyclingPlan.Kind.NONE ? "" : ".recycling(" + plan + ")")
        + (fullSteps ? ".fullSteps()" : "");
  }
}

package dev.secant.method.newton;

import dev.secant.method.newton.internal.ElementHessianModel;
import dev.secant.method.newton.internal.TextbookNewton;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.TrustRegionStep;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.method.step.internal.globalization.StepOptions;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.HessianModel;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystems;
import dev.secant.method.step.internal.subproblem.OperatorModel;
import dev.secant.method.step.internal.subproblem.Steps;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.LinearSolver;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.internal.Copyable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method in a trust region, for any objective, convex or not, with or without bounds. The
 * Hessian H is the sum of the elements' Hessians where there are elements, exact for formulas and
 * differenced for code. Otherwise it is the objective's own {@link Hessian}, or else each product
 * with it is a difference of gradients.
 *
 * <p>Each step solves Hs = −g within the region, by sparse Cholesky, multigrid or diagonally
 * preconditioned conjugate gradients, whichever is predicted to be cheapest; see {@link
 * #linearSolver}. The region's norm follows the diagonal of H, so the units of the variables do not
 * matter. A line search along s then takes the place of rejecting a poor step (J. Nocedal and Y.
 * Yuan, <i>Combining trust region and line search techniques</i>, 1998). {@link #step} gives the
 * textbook method instead.
 */
public final class Newton implements Minimizer {
  private static final class Options extends Copyable<Options> {
    StepOptions model = StepOptions.STANDARD;
    @Nullable TrustRegionStep step;
    @Nullable LinearSolver solver;
    boolean differences;
    @Nullable String name;

    String solverCall() {
      return solver == null ? "" : ".linearSolver(" + solver + ")";
    }
  }

  private static final Newton STANDARD = new Newton(new Options());

  private final Options options;

  private Newton(Options options) {
    this.options = options;
    String refused =
        options.model.with(next -> next.radius = StepOptions.STANDARD.radius)
            + options.solverCall();
    if (options.step != null && !refused.isEmpty()) {
      throw new IllegalArgumentException(
          "step(...) finds each step in its own way, and cannot honour %s. Drop one of the two."
              .formatted(refused.substring(1)));
    }
    if (options.solver != null && options.model.diagonal) {
      throw new IllegalArgumentException(
          "diagonalPreconditioner() chooses the linear solver, so linearSolver(...) cannot go with it. Drop one.");
    }
  }

  /** The method with its default settings. */
  public static Newton standard() {
    return STANDARD;
  }

  /**
   * The textbook method: this solver finds each step within ‖s‖₂ ≤ Δ, and a step that gains less
   * than a hundredth of what the model predicts is refused and found anew in a smaller region. It
   * takes no bounds, and of the other options only {@link #radius} and {@link #differences}.
   */
  public Newton step(TrustRegionStep solver) {
    return with(next -> next.step = solver);
  }

  /**
   * Chooses how Hs = −g is solved. By default the choice follows the predicted cost, and the
   * result's notes name any factorisation or multigrid.
   *
   * @param solver {@code direct()} for sparse Cholesky, shifted where H is indefinite; {@code
   *     conjugateGradient()} for products alone, preconditioned by the diagonal or the problem's
   *     hierarchy or inner product; or that with a preconditioner of your own
   * @throws IllegalArgumentException for any other solver or setting of one
   */
  public Newton linearSolver(LinearSolver solver) {
    NewtonSystems.requireSymmetric(solver);
    return with(next -> next.solver = solver);
  }

  /**
   * The first radius Δ, which makes the region a ball in the 2-norm. By default it follows from the
   * first step; with {@link #step} it is 1.
   */
  public Newton radius(double first) {
    return with(next -> next.model = next.model.withRadius(first));
  }

  /** Uses this line search from the step 1, and no trust region. */
  public Newton lineSearch(LineSearch search) {
    return with(next -> next.model = next.model.withSearch(search));
  }

  /**
   * Ends each inner solve when rᵀM⁻¹r has fallen by this factor. By default it grows from 100 to
   * 10⁸ as the steps shrink.
   */
  public Newton accuracy(double factor) {
    return with(next -> next.model = next.model.withAccuracy(factor));
  }

  /**
   * Takes the diagonal of the elements' Hessians as the preconditioner M, or none if there are no
   * elements. Nothing is then assembled.
   */
  public Newton diagonalPreconditioner() {
    return with(next -> next.model = next.model.withDiagonal());
  }

  /** Differences gradients even where exact second derivatives are at hand. */
  public Newton differences() {
    return with(next -> next.differences = true);
  }

  /** Gives up a trial point as soon as the elements' lower bounds show it to be worse. */
  public Newton earlyExit() {
    return with(next -> next.model = next.model.withEarlyExit());
  }

  /** This method under another name in tables and plots. */
  public Newton named(String name) {
    return with(next -> next.name = name);
  }

  @Override
  public String name() {
    if (options.name != null) {
      return options.name;
    }
    TrustRegionStep step = options.step;
    return step == null ? "Newton" : "Newton with " + (step instanceof Steps ? step : "your step");
  }

  @Override
  public boolean supportsBounds() {
    return options.step == null;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    StepOptions chosen = options.model;
    if (options.step != null) {
      double radius = Double.isFinite(chosen.radius) ? chosen.radius : 1;
      return new TextbookNewton(run, curvature(run), options.step, radius);
    }
    HessianModel model = model(run);
    NewtonSystem system =
        chosen.diagonal
            ? NewtonSystems.products(run, model, true)
            : NewtonSystems.of(run, model, options.differences, options.solver);
    boolean scaled = chosen.hasTrustRegion() && Double.isInfinite(chosen.radius);
    return new ModelStepper(run, model, system, chosen, scaled);
  }

  @Override
  public String toString() {
    return "newton()"
        + (options.step == null ? "" : ".step(" + options.step + ")")
        + (options.differences ? ".differences()" : "")
        + options.model
        + options.solverCall();
  }

  private HessianModel model(Run<Objective> run) {
    boolean earlyExit = options.model.earlyExit;
    if (run.problem().structure(Partition.class).isEmpty() && !earlyExit) {
      run.reserve(ModelStepper.ALL_VECTORS * run.problem().size());
      return new OperatorModel(run, curvature(run));
    }
    Partition partition = Partitions.require(run.problem(), "earlyExit()");
    return ElementHessianModel.of(run, partition, options.differences, earlyExit);
  }

  private Curvature curvature(Run<Objective> run) {
    return options.differences ? Curvature.differenced(run) : Curvature.of(run);
  }

  private Newton with(Consumer<Options> change) {
    return new Newton(options.with(change));
  }
}

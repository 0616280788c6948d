package dev.secant.method.newton;

import dev.secant.method.newton.internal.ElementHessianModel;
import dev.secant.method.newton.internal.OperatorModel;
import dev.secant.method.newton.internal.TextbookNewton;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.TrustRegionStep;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.method.step.internal.globalization.StepOptions;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.HessianModel;
import dev.secant.method.step.internal.subproblem.Steps;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method in a trust region, for any objective, convex or not, with or without bounds. The
 * Hessian H is the sum of the elements' Hessians where there are elements, exact for formulas and
 * differenced for code. Otherwise it is the objective's own {@link Hessian}, or else each product
 * with it is a difference of gradients.
 *
 * <p>Preconditioned conjugate gradients solve Hs = −g until they meet the region's boundary or
 * negative curvature. A line search along s then takes the place of refusing a poor step (J.
 * Nocedal and Y. Yuan, <i>Combining trust region and line search techniques</i>, 1998). {@link
 * #step} gives the textbook method instead.
 */
public final class Newton implements Minimizer {
  private static final Newton STANDARD = new Newton(StepOptions.STANDARD, null, false, null);

  private final StepOptions options;
  private final @Nullable TrustRegionStep step;
  private final boolean differences;
  private final @Nullable String name;

  private Newton(
      StepOptions options,
      @Nullable TrustRegionStep step,
      boolean differences,
      @Nullable String name) {
    this.options = options;
    this.step = step;
    this.differences = differences;
    this.name = name;
    String refused = options.with(next -> next.radius = StepOptions.STANDARD.radius).toString();
    if (step != null && !refused.isEmpty()) {
      throw new IllegalArgumentException(
          "step(...) finds each step in its own way, and cannot honour %s. Drop one of the two."
              .formatted(refused.substring(1)));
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
    return new Newton(options, solver, differences, name);
  }

  /** The first radius Δ. By default it follows from the first step; with {@link #step} it is 1. */
  public Newton radius(double first) {
    return with(options.withRadius(first));
  }

  /** Uses this line search from the step 1, and no trust region. */
  public Newton lineSearch(LineSearch search) {
    return with(options.withSearch(search));
  }

  /**
   * Ends each inner solve when rᵀM⁻¹r has fallen by this factor. By default it grows from 100 to
   * 10⁸ as the steps shrink.
   */
  public Newton accuracy(double factor) {
    return with(options.withAccuracy(factor));
  }

  /**
   * Takes the diagonal of the elements' Hessians as the preconditioner M, or none if there are no
   * elements. By default M also uses the problem's hierarchy or, without elements, its inner
   * product.
   */
  public Newton diagonalPreconditioner() {
    return with(options.withDiagonal());
  }

  /** Differences gradients even where exact second derivatives are at hand. */
  public Newton differences() {
    return new Newton(options, step, true, name);
  }

  /** Gives up a trial point as soon as the elements' lower bounds show it to be worse. */
  public Newton earlyExit() {
    return with(options.withEarlyExit());
  }

  /** This method under another name in tables and plots. */
  public Newton named(String name) {
    return new Newton(options, step, differences, name);
  }

  @Override
  public String name() {
    if (name != null) {
      return name;
    }
    return step == null ? "Newton" : "Newton with " + (step instanceof Steps ? step : "your step");
  }

  @Override
  public boolean supportsBounds() {
    return step == null;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    if (step == null) {
      return new ModelStepper(run, model(run), options);
    }
    double radius = Double.isFinite(options.radius) ? options.radius : 1;
    return new TextbookNewton(run, curvature(run), step, radius);
  }

  @Override
  public String toString() {
    return "newton()"
        + (step == null ? "" : ".step(" + step + ")")
        + (differences ? ".differences()" : "")
        + options;
  }

  private HessianModel model(Run<Objective> run) {
    if (run.problem().structure(Partition.class).isEmpty() && !options.earlyExit) {
      return new OperatorModel(run, curvature(run));
    }
    Partition partition = Partitions.require(run.problem(), "earlyExit()");
    return ElementHessianModel.of(run, partition, differences, options.earlyExit);
  }

  private Curvature curvature(Run<Objective> run) {
    return differences ? Curvature.differenced(run) : Curvature.of(run);
  }

  private Newton with(StepOptions changed) {
    return new Newton(changed, step, differences, name);
  }
}

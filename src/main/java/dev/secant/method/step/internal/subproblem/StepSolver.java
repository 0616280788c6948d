package dev.secant.method.step.internal.subproblem;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.internal.ConjugateGradientLoop;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.Norm;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.State;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.method.step.internal.globalization.StepOptions;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Solves Bs = -g roughly, by preconditioned conjugate gradients within a radius. */
public final class StepSolver {
  private final Run<Objective> run;
  private final HessianModel model;
  private final @Nullable DiagonalPreconditioner scaling;
  private final BiConsumer<double[], double[]> preconditioner;
  private final ConjugateGradientLoop loop;
  private final int size;
  private final boolean stopAtTarget;

  public StepSolver(Run<Objective> run, HessianModel model, StepOptions options) {
    this.run = run;
    this.model = model;
    size = run.problem().size();
    Optional<LinearOperator> own = model.inverse().filter(unused -> !options.diagonal);
    Optional<Hierarchy> hierarchy =
        run.problem()
            .structure(Hierarchy.class)
            .filter(levels -> !options.diagonal && levels.size(levels.levels() - 1) == size);
    scaling = own.isPresent() ? null : new DiagonalPreconditioner(size, hierarchy.orElse(null));
    preconditioner = scaling == null ? own.orElseThrow()::apply : scaling::apply;
    loop = new ConjugateGradientLoop(size).poll(() -> run.count(Work.INNER_ITERATIONS, 1));
    stopAtTarget =
        options.accuracy == StepOptions.ADAPTIVE && run.problem().innerProduct().isEmpty();
  }

  /** Follows a change of the model. */
  public void refresh() {
    if (scaling != null) {
      scaling.refresh(model, this::multiply);
    }
  }

  /** A counted product with B. */
  public void multiply(double[] vector, double[] product) {
    run.count(Work.PRODUCTS, 1);
    model.apply(vector, product);
  }

  /**
   * Fills the step, stopping when rᵀM⁻¹r has fallen by the factor {@code accuracy}, and says if it
   * was cut short by the radius or by negative curvature.
   *
   * @param active the variables that may not move, or null if all may
   */
  public boolean solve(
      double[] gradient,
      @Nullable ActiveSet active,
      double radius,
      double accuracy,
      double[] step) {
    loop.precondition(masked(preconditioner, active))
        .truncate(radius, Norm.EUCLIDEAN)
        .start(masked(this::multiply, active), -1, gradient, step);
    double enough = loop.preconditionedSquare() / accuracy;
    // A run that goes on below its target wants more than the target says.
    boolean above = loop.residualNorm() > run.targetNorm();
    double target = stopAtTarget && above ? run.targetNorm() / 4 : 0;
    State state =
        loop.run(
            (int) Math.min(Integer.MAX_VALUE, 20 + 5L * size),
            at ->
                at.iterations() > 0
                    && (at.preconditionedSquare() <= enough || at.residualNorm() <= target));
    if (loop.iterations() == 0) {
      loop.direction(step);
    }
    return state == State.BOUNDARY || state == State.NON_POSITIVE_CURVATURE;
  }

  /** The loop's vectors are zero on held variables, so masking the result is enough. */
  private LinearOperator masked(
      BiConsumer<double[], double[]> operator, @Nullable ActiveSet active) {
    return LinearOperator.symmetric(
        size,
        active == null ? operator : operator.andThen((vector, product) -> active.mask(product)));
  }
}

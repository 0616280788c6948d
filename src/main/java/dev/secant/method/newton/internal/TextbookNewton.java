package dev.secant.method.newton.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.internal.ConjugateGradientLoop;
import dev.secant.method.newton.Newton;
import dev.secant.method.step.TrustRegionStep;
import dev.secant.method.step.internal.globalization.RadiusRule;
import dev.secant.method.step.internal.globalization.Tolerance;
import dev.secant.method.step.internal.globalization.TrustRegionDescent;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.SparseMatrices;
import dev.secant.method.step.internal.subproblem.Steps;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.run.Run;
import dev.secant.run.Work;

/** One run of a {@link Newton} with a given step, which is solved anew after each refusal. */
public final class TextbookNewton extends TrustRegionDescent {
  private final TrustRegionStep solver;
  private final Curvature curvature;
  private final ConjugateGradientLoop loop;
  private LinearOperator hessian = LinearOperator.diagonal(1);

  public TextbookNewton(
      Run<Objective> run, Curvature curvature, TrustRegionStep solver, double radius) {
    super(run, RadiusRule.CAUTIOUS, radius, ConjugateGradientLoop.VECTORS);
    if (solver instanceof Steps known) {
      known.requireRoom(x.length);
    }
    this.solver = solver;
    this.curvature = curvature;
    loop = new ConjugateGradientLoop(x.length).poll(() -> run.count(Work.INNER_ITERATIONS, 1));
  }

  @Override
  protected Proposal propose(boolean again) {
    if (!again) {
      hessian = curvature.at(x, gradient);
      if (solver == Steps.MORE_SORENSEN || solver == Steps.GAUSS_SEIDEL) {
        hessian =
            SparseMatrices.operator(SparseMatrices.of(hessian, () -> run.count(Work.PRODUCTS, 1)));
      }
    }
    LinearOperator counted =
        LinearOperator.symmetric(
            x.length,
            (v, product) -> {
              run.count(Work.PRODUCTS, 1);
              hessian.apply(v, product);
            });
    if (solver == Steps.STEIHAUG_TOINT) {
      Steps.steihaugToint(loop, counted, gradient, radius, Tolerance.of(run), step);
      return new Proposal(loop.decrease(), loop.stepNorm());
    }
    double[] found =
        solver.solve(solver instanceof Steps ? hessian : counted, gradient.clone(), radius);
    Points.requireLength(run.problem(), "trust-region step", found, x.length);
    Vectors.copy(found, step);
    double curvature = Vectors.dot(step, counted.apply(step));
    return new Proposal(-Vectors.dot(gradient, step) - curvature / 2, Vectors.norm(step));
  }
}

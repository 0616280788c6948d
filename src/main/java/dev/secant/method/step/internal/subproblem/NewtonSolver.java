package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.krylov.internal.ConjugateGradientLoop;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.Norm;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.State;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link NewtonSystem} by preconditioned conjugate gradients, which with exact factors is
 * one iteration. If the iterations are slow, it asks the system for a better inverse and restarts.
 */
public final class NewtonSolver {
  /**
   * If a close inverse has not halved the residual in this many iterations, the matrix is taken to
   * be singular and the system to have no solution. Without a radius, nothing else would end them.
   */
  private static final int INCONSISTENT_AFTER = 50;

  private final Run<?> run;
  private final NewtonSystem system;
  private final ConjugateGradientLoop loop;
  private final int size;
  private double @Nullable [] weights;
  private double target;
  private boolean inconsistent;
  private @Nullable PlaneStep plane;

  public NewtonSolver(Run<?> run, NewtonSystem system, int size) {
    this.run = run;
    this.system = system;
    this.size = size;
    loop = new ConjugateGradientLoop(size).poll(() -> run.count(Work.INNER_ITERATIONS, 1));
  }

  public NewtonSystem system() {
    return system;
  }

  /** The loop of the last solve: its state, and a direction of negative curvature if it met one. */
  public ConjugateGradientLoop loop() {
    return loop;
  }

  /** Makes the trust region's norm √(Σ wᵢsᵢ²), or with null the 2-norm. */
  public void setWeights(double @Nullable [] newWeights) {
    weights = newWeights;
  }

  /** Lets {@link #step} also end once the residual's 2-norm is below a quarter of this. */
  public void setTarget(double norm) {
    target = norm;
  }

  /** The length of a step in the trust region's norm. */
  public double norm(double[] step) {
    return weighted(step, false);
  }

  /** The length of a gradient in the dual norm. */
  public double dualNorm(double[] gradient) {
    return weighted(gradient, true);
  }

  private double weighted(double[] v, boolean dual) {
    double[] w = weights;
    if (w == null) {
      return Vectors.norm(v);
    }
    return Math.sqrt(
        Parallel.sum(
            size,
            (from, to) -> {
              double sum = 0;
              for (int i = from; i < to; i++) {
                sum += (dual ? v[i] / w[i] : v[i] * w[i]) * v[i];
              }
              return sum;
            }));
  }

  /** A counted product with the matrix. */
  public void multiply(double[] vector, double[] product) {
    run.count(Work.PRODUCTS, 1);
    system.hessian().apply(vector, product);
  }

  /**
   * Solves Hs = b on the free unknowns until √(rᵀM⁻¹r) has fallen to this fraction, and says if it
   * did. If not, {@code loop().state()} says why, and s is the last iterate.
   *
   * @param right b, which is zero on held unknowns
   */
  public boolean solve(double[] right, @Nullable ActiveSet held, double tolerance, double[] out) {
    double accuracy = 1 / (tolerance * tolerance);
    return iterate(1, right, held, Double.POSITIVE_INFINITY, accuracy, 0, out) == State.SOLVED;
  }

  /**
   * Fills a Steihaug-Toint step for Hs = −g, stopping when rᵀM⁻¹r has fallen by the factor {@code
   * accuracy}, and says if it was cut short by the radius or by negative curvature.
   */
  public boolean step(
      double[] gradient, @Nullable ActiveSet held, double radius, double accuracy, double[] step) {
    State state = iterate(-1, gradient, held, radius, accuracy, target, step);
    system.solvedIn(loop.iterations());
    if (loop.iterations() == 0) {
      loop.direction(step);
    }
    boolean cut = state == State.BOUNDARY || state == State.NON_POSITIVE_CURVATURE || inconsistent;
    if (cut && weights != null && system.hasCloseInverse() && Double.isFinite(radius)) {
      plane = plane == null ? new PlaneStep(this, size) : plane;
      plane.improve(gradient, weights, radius, step);
    }
    return cut;
  }

  private State iterate(
      double sign,
      double[] right,
      @Nullable ActiveSet held,
      double radius,
      double accuracy,
      double wanted,
      double[] out) {
    int limit = (int) Math.min(Integer.MAX_VALUE, 20 + 5L * size);
    inconsistent = false;
    while (true) {
      loop.precondition(masked(system.inverse(held)::apply, held))
          .weigh(weights)
          .truncate(radius, Norm.EUCLIDEAN)
          .start(masked(this::multiply, held), sign, right, out);
      double first = loop.preconditionedSquare();
      double enough = first / accuracy;
      // A run that continues below its target needs more accuracy than the target says.
      double residual = loop.residualNorm() > wanted ? wanted / 4 : 0;
      Predicate<ConjugateGradientLoop> stop =
          at ->
              at.iterations() > 0
                  && (at.preconditionedSquare() <= enough || at.residualNorm() <= residual);
      int patience = system.patience();
      if (patience == Integer.MAX_VALUE) {
        return finish(limit, stop, radius, first);
      }
      State state = loop.run(Math.min(limit, patience), stop);
      if (state == State.RUNNING && loop.preconditionedSquare() <= first / Math.sqrt(accuracy)) {
        // Half of the digits are there, so finishing should cost less than a new inverse.
        state = loop.run((int) Math.min(limit, 2L * patience), stop);
      }
      if (state != State.RUNNING) {
        return state;
      }
      if (!system.strengthen()) {
        return finish(limit, stop, radius, first);
      }
    }
  }

  /** Goes on with the best inverse that there is. */
  private State finish(
      int limit, Predicate<ConjugateGradientLoop> stop, double radius, double firstSquare) {
    inconsistent =
        radius == Double.POSITIVE_INFINITY
            && system.hasCloseInverse()
            && loop.run(Math.min(limit, INCONSISTENT_AFTER), stop) == State.RUNNING
            && !(loop.preconditionedSquare() < firstSquare / 4);
    return inconsistent ? State.RUNNING : loop.run(limit, stop);
  }

  /** The loop's vectors are zero on held variables, so masking the result is enough. */
  private LinearOperator masked(BiConsumer<double[], double[]> operator, @Nullable ActiveSet held) {
    return LinearOperator.symmetric(
        size, held == null ? operator : operator.andThen((vector, product) -> held.mask(product)));
  }
}

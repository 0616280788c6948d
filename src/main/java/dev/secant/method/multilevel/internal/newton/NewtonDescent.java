package dev.secant.method.multilevel.internal.newton;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.krylov.internal.ConjugateGradientLoop;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.Norm;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.State;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.method.step.internal.globalization.RadiusRule;
import dev.secant.method.step.internal.globalization.TrustRegionDescent;
import dev.secant.method.step.internal.subproblem.HasNewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.method.step.internal.subproblem.StencilSystem;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Trust-region Newton steps by preconditioned Steihaug-Toint iterations, in the preconditioner's
 * norm. A rejected step is shortened, which costs one evaluation instead of a new linear solve.
 *
 * <p>With bounds, the variables that a Jacobi step would push against a bound go to it and are held
 * there. The others take the Newton step of the reduced problem, projected onto the bounds.
 */
abstract class NewtonDescent extends TrustRegionDescent implements HasNewtonSystem {
  /** The range of the forcing term, the relative residual that a Newton system is solved to. */
  private static final double MAX_FORCING = 0.1;

  private static final double MIN_FORCING = 1e-7;

  /** The forcing term of the first step, before the model's accuracy can be measured. */
  private static final double FIRST_FORCING = 1e-3;

  /** A solve continues to the run's target if that is at least this fraction of its tolerance. */
  private static final double NEAR_TARGET = 0.02;

  /** The first radius is this multiple of the length of the first conjugate-gradient step. */
  private static final double FIRST_RADIUS = 10;

  private @Nullable ConjugateGradientLoop loop;
  private @Nullable NewtonSystem current;
  private final @Nullable ActiveSet held;

  /** With bounds: the step before its projection, and a work vector. */
  private final double[] direction;

  private final double[] work;
  private LinearOperator hessian = LinearOperator.diagonal(1);
  private double length;
  private double slope;
  private double curvature;

  /** The gradient's norm before the last step, and the model's prediction of it after. */
  private double lastNorm = Double.NaN;

  private double predictedNorm;

  NewtonDescent(Run<Objective> run) {
    super(
        run,
        RadiusRule.BOLD,
        Double.POSITIVE_INFINITY,
        ConjugateGradientLoop.VECTORS + (run.bounds().isPresent() ? 3 : 1));
    held = bounds == null ? null : new ActiveSet(x.length);
    direction = arrays.zeros(bounds == null ? 0 : x.length);
    work = arrays.zeros(direction.length);
  }

  /** The Newton system at the current point. */
  protected abstract NewtonSystem linearize();

  /** The limit on conjugate-gradient iterations in one step. */
  protected abstract int maxIterations();

  @Override
  public final Optional<NewtonSystem> newtonSystem() {
    if (current == null) {
      current = linearize();
    }
    return Optional.of(current);
  }

  @Override
  protected final void moved() {
    current = null;
  }

  @Override
  protected final Proposal propose(boolean again) {
    if (again) {
      double fraction = Math.min(0.5, radius / length);
      double[] scaled = bounds == null ? step : direction;
      Vectors.scale(fraction, scaled, scaled);
      length *= fraction;
      slope *= fraction;
      curvature *= fraction * fraction;
      predictedNorm = 0;
    } else {
      solve(newtonSystem().orElseThrow());
    }
    return new Proposal(bounds == null ? -slope - curvature / 2 : project(bounds), length);
  }

  private void solve(NewtonSystem system) {
    double norm = gradientNorm();
    double[] solution = bounds == null ? step : direction;
    double[] right = gradient;
    double heldLength = 0;
    if (bounds != null && held != null) {
      heldLength = hold(system, bounds, held);
      right = work;
    }
    LinearOperator whole = system.inverse(held);
    LinearOperator inverse =
        held == null || system instanceof StencilSystem
            ? whole
            : LinearOperator.symmetric(
                x.length,
                (r, z) -> {
                  whole.apply(r, z);
                  mask(z);
                });
    hessian = system.hessian();
    if (bounds != null) {
      multiply(step, work);
      Vectors.addScaled(1, gradient, work);
      mask(work);
    }
    ConjugateGradientLoop inner = loop == null ? newLoop() : loop;
    loop = inner;
    inner.precondition(inverse).truncate(radius, Norm.PRECONDITIONER).endAt(tolerance(norm));
    LinearOperator free = LinearOperator.symmetric(x.length, this::multiplyFree);
    inner.start(free, -1, right, solution);
    if (radius == Double.POSITIVE_INFINITY) {
      // The first unconstrained iteration sets the scale; without positive curvature, x sets it.
      double scaledGradientNorm = Math.sqrt(inner.preconditionedSquare());
      if (inner.step() == State.NON_POSITIVE_CURVATURE) {
        inner.direction(solution);
        radius = scaledGradientNorm * Math.max(1, Vectors.maxAbs(x)) / Vectors.maxAbs(solution);
        inner.start(free, -1, right, solution);
      } else {
        radius = FIRST_RADIUS * Math.max(heldLength, inner.stepNorm());
      }
      inner.truncate(radius, Norm.PRECONDITIONER);
    }
    inner.run(maxIterations(), at -> false);
    length = Math.hypot(inner.stepNorm(), heldLength);
    lastNorm = norm;
    predictedNorm = inner.residualNorm();
    if (bounds != null) {
      Vectors.addScaled(1, step, direction);
    }
    slope = Vectors.dot(gradient, solution);
    curvature = -2 * (inner.decrease() + slope);
    if (!(slope < 0 && length > 0 && Double.isFinite(length))) {
      steepestDescent(solution, norm);
    }
  }

  /**
   * Eisenstat and Walker's first choice of the forcing term: the error with which the model
   * predicted this gradient norm. That error is quadratic in the step, so it is scaled by the last
   * reduction of the norm.
   */
  private double tolerance(double norm) {
    double forcing = Math.abs(norm - predictedNorm) / lastNorm * Math.min(1, norm / lastNorm);
    forcing = Double.isNaN(forcing) ? FIRST_FORCING : Math.max(MIN_FORCING, forcing);
    double target = run.targetNorm() / 2;
    // An iteration or two more cost less than another step.
    return Math.min(
        MAX_FORCING * norm, target > NEAR_TARGET * forcing * norm ? target : forcing * norm);
  }

  /** A steepest-descent step on a linear model, for when the Hessian gives no descent direction. */
  private void steepestDescent(double[] solution, double norm) {
    length = radius > 0 && Double.isFinite(radius) ? radius : 1;
    radius = length;
    Vectors.scale(-Math.max(1, Vectors.norm(x)) / norm, gradient, solution);
    slope = Vectors.dot(gradient, solution);
    curvature = 0;
    hessian = LinearOperator.symmetric(x.length, (v, product) -> Vectors.scale(0, v, product));
  }

  /** Chooses the held variables, writes their moves to the step, and returns its length. */
  private double hold(NewtonSystem system, Bounds box, ActiveSet chosen) {
    return Math.sqrt(
        Parallel.sum(
            x.length,
            (from, to) -> {
              double square = 0;
              for (int i = from; i < to; i++) {
                double move = (gradient[i] > 0 ? box.lower(i) : box.upper(i)) - x[i];
                double diagonal = Math.abs(system.diagonal(i));
                chosen.setHeld(i, diagonal * Math.abs(move) <= Math.abs(gradient[i]));
                step[i] = chosen.isHeld(i) ? move : 0;
                square += Math.abs(gradient[i] * step[i]);
              }
              return square;
            }));
  }

  /** Sets the step to the direction projected onto the bounds, and returns the model's decrease. */
  private double project(Bounds box) {
    Parallel.blocks(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double lower = box.lower(i) - x[i];
            double upper = box.upper(i) - x[i];
            step[i] = direction[i] < lower ? lower : direction[i] > upper ? upper : direction[i];
          }
        });
    multiply(step, work);
    return -Vectors.dot(gradient, step) - Vectors.dot(step, work) / 2;
  }

  private void multiply(double[] v, double[] product) {
    run.count(Work.PRODUCTS, 1);
    hessian.apply(v, product);
  }

  private void multiplyFree(double[] v, double[] product) {
    multiply(v, product);
    mask(product);
  }

  /** Zeroes the entries of held variables. */
  private void mask(double[] vector) {
    if (held != null) {
      held.mask(vector);
    }
  }

  private ConjugateGradientLoop newLoop() {
    return new ConjugateGradientLoop(x.length, arrays)
        .poll(() -> run.count(Work.INNER_ITERATIONS, 1));
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = super.save();
    saved.put("forcing", new double[] {lastNorm, predictedNorm});
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    super.restore(saved);
    double[] numbers = saved.get("forcing");
    if (numbers != null) {
      lastNorm = numbers[0];
      predictedNorm = numbers[1];
    }
  }
}

package dev.secant.method.multilevel.internal.newton;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.krylov.internal.ConjugateGradientLoop;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.Norm;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.State;
import dev.secant.method.step.internal.globalization.RadiusRule;
import dev.secant.method.step.internal.globalization.TrustRegionDescent;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Trust-region Newton steps by preconditioned Steihaug-Toint iterations, in the preconditioner's
 * norm. A refused step is shortened, which costs an evaluation where a new solve would cost many.
 *
 * <p>With bounds, the variables that a Jacobi step would push against a bound go to it and are held
 * there. The others take the Newton step that follows from this, cut off at the bounds.
 */
abstract class NewtonDescent extends TrustRegionDescent {
  /** The loosest and the tightest relative residual that a Newton system is solved to. */
  private static final double LOOSEST = 0.1;

  private static final double TIGHTEST = 1e-7;

  /** A solve goes on to the run's target if that is no further below its tolerance than this. */
  private static final double NEARLY = 0.02;

  /** An infinite first radius becomes so many lengths of the first iteration's step. */
  private static final double FIRST_RADIUS = 10;

  private @Nullable ConjugateGradientLoop loop;
  private final boolean @Nullable [] held;

  /** With bounds: the step before it is cut off, and a spare vector. */
  private final double[] direction;

  private final double[] spare;
  private LinearOperator hessian = LinearOperator.diagonal(1);
  private double length;
  private double slope;
  private double bend;

  /** The gradient's norm before the last step, and what the model foresaw for it after. */
  private double lastNorm = Double.NaN;

  private double foreseenNorm;

  NewtonDescent(Run<Objective> run) {
    super(
        run,
        RadiusRule.BOLD,
        Double.POSITIVE_INFINITY,
        ConjugateGradientLoop.VECTORS + (run.bounds().isPresent() ? 3 : 1));
    held = bounds == null ? null : new boolean[x.length];
    direction = new double[bounds == null ? 0 : x.length];
    spare = new double[direction.length];
  }

  /** The Newton system at the current point. */
  protected abstract NewtonSystem linearize();

  /** The most conjugate-gradient iterations in a step. */
  protected abstract int mostIterations();

  @Override
  protected final Proposal propose(boolean again) {
    if (again) {
      double share = Math.min(0.5, radius / length);
      double[] whole = bounds == null ? step : direction;
      Vectors.scale(share, whole, whole);
      length *= share;
      slope *= share;
      bend *= share * share;
      foreseenNorm = 0;
    } else {
      solve(linearize());
    }
    return new Proposal(bounds == null ? -slope - bend / 2 : cutOff(bounds), length);
  }

  private void solve(NewtonSystem system) {
    double norm = gradientNorm();
    double[] solution = bounds == null ? step : direction;
    double[] right = gradient;
    double heldLength = 0;
    if (bounds != null && held != null) {
      heldLength = hold(system, bounds, held);
      right = spare;
    }
    LinearOperator inverse = system.inverse(held);
    hessian = system.hessian();
    if (bounds != null) {
      multiply(step, spare);
      Vectors.addScaled(1, gradient, spare);
      mask(spare);
    }
    ConjugateGradientLoop inner = loop == null ? newLoop() : loop;
    loop = inner;
    inner.precondition(inverse).truncate(radius, Norm.PRECONDITIONER);
    LinearOperator free = LinearOperator.symmetric(x.length, this::multiplyFree);
    inner.start(free, -1, right, solution);
    if (radius == Double.POSITIVE_INFINITY) {
      // The first iteration, taken freely, shows the scale. Without curvature, x has to show it.
      double slopeNorm = Math.sqrt(inner.preconditionedSquare());
      if (inner.step() == State.NON_POSITIVE_CURVATURE) {
        inner.direction(solution);
        radius = slopeNorm * Math.max(1, Vectors.maxAbs(x)) / Vectors.maxAbs(solution);
        inner.start(free, -1, right, solution);
      } else {
        radius = FIRST_RADIUS * Math.max(heldLength, inner.stepNorm());
      }
      inner.truncate(radius, Norm.PRECONDITIONER);
    }
    double tolerance = tolerance(norm);
    inner.run(mostIterations(), at -> at.iterations() > 0 && at.residualNorm() <= tolerance);
    length = Math.hypot(inner.stepNorm(), heldLength);
    lastNorm = norm;
    foreseenNorm = inner.residualNorm();
    if (bounds != null) {
      Vectors.addScaled(1, step, direction);
    }
    slope = Vectors.dot(gradient, solution);
    bend = -2 * (inner.decrease() + slope);
    if (!(slope < 0 && length > 0 && Double.isFinite(length))) {
      descendSteeply(solution, norm);
    }
  }

  /**
   * Solving further than the model holds is wasted. As in Eisenstat and Walker's first choice, the
   * model is judged by how well it foresaw this gradient; its error grows with the square of a
   * step.
   */
  private double tolerance(double norm) {
    double forcing = Math.abs(norm - foreseenNorm) / lastNorm * Math.min(1, norm / lastNorm);
    forcing = Double.isNaN(forcing) ? 1e-3 : Math.max(TIGHTEST, forcing);
    double target = run.targetNorm() / 2;
    // An iteration or two more cost less than another step.
    return Math.min(LOOSEST * norm, target > NEARLY * forcing * norm ? target : forcing * norm);
  }

  /** The last resort when the Hessian's products are of no use: a linear model. */
  private void descendSteeply(double[] solution, double norm) {
    length = radius > 0 && Double.isFinite(radius) ? radius : 1;
    radius = length;
    Vectors.scale(-Math.max(1, Vectors.norm(x)) / norm, gradient, solution);
    slope = Vectors.dot(gradient, solution);
    bend = 0;
    hessian = LinearOperator.symmetric(x.length, (v, product) -> Vectors.scale(0, v, product));
  }

  /** Chooses the held variables, writes their moves to the step, and returns its length. */
  private double hold(NewtonSystem system, Bounds box, boolean[] chosen) {
    return Math.sqrt(
        Parallel.sum(
            x.length,
            (from, to) -> {
              double square = 0;
              for (int i = from; i < to; i++) {
                double move = (gradient[i] > 0 ? box.lower(i) : box.upper(i)) - x[i];
                double diagonal = Math.abs(system.diagonal(i));
                chosen[i] = diagonal * Math.abs(move) <= Math.abs(gradient[i]);
                step[i] = chosen[i] ? move : 0;
                square += Math.abs(gradient[i] * step[i]);
              }
              return square;
            }));
  }

  /** Sets the step to the direction cut off at the bounds, and returns the model's decrease. */
  private double cutOff(Bounds box) {
    Parallel.blocks(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double least = box.lower(i) - x[i];
            double most = box.upper(i) - x[i];
            step[i] = direction[i] < least ? least : direction[i] > most ? most : direction[i];
          }
        });
    multiply(step, spare);
    return -Vectors.dot(gradient, step) - Vectors.dot(step, spare) / 2;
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
    boolean[] chosen = held;
    if (chosen != null) {
      Parallel.blocks(
          x.length,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              vector[i] = chosen[i] ? 0 : vector[i];
            }
          });
    }
  }

  private ConjugateGradientLoop newLoop() {
    return new ConjugateGradientLoop(x.length).poll(() -> run.count(Work.INNER_ITERATIONS, 1));
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = super.save();
    saved.put("forcing", new double[] {lastNorm, foreseenNorm});
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    super.restore(saved);
    double[] numbers = saved.get("forcing");
    if (numbers != null) {
      lastNorm = numbers[0];
      foreseenNorm = numbers[1];
    }
  }
}

package dev.secant.method.convergence.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.ProbeWeights;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.WorkArrays;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.convergence.internal.LocalModel.Kind;
import dev.secant.method.convergence.internal.LocalModel.Suspect;
import dev.secant.method.krylov.internal.ConjugateGradientLoop;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.State;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.method.step.internal.subproblem.StencilSystem;
import dev.secant.problem.Bounds;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The model of a large problem, by preconditioned conjugate gradients on its Newton system. */
final class IterativeModel {
  /** With the tolerance, a scaled variable below 1e-9 of the largest counts as 0. */
  private static final double FLOOR = 1e-3;

  /** Rayleigh quotients below this, against the diagonal, are rounding errors. */
  private static final double NO_CURVATURE = 1e-13;

  /** Below this a loose solve may hold a part of a null vector, which a tight one brings out. */
  private static final double LITTLE_CURVATURE = 1e-9;

  /** No curvature for JᵀJ by products, where only the square of the error in Jv counts. */
  private static final double NO_GAUSS_NEWTON_CURVATURE = 1e-22;

  /**
   * The relative residual that a solve goes to. A good preconditioner needs few digits; without
   * one, or with the squared condition number of JᵀJ, the smooth part of the error shows only late.
   */
  private static final double LOOSE = 1e-2;

  private static final double TIGHT = 1e-5;

  /** The V-cycle of a grid treats all modes alike, so that one digit shows any of them. */
  private static final double GEOMETRIC = 0.1;

  /** A solve of this many iterations has met a wide spectrum already, and needs fewer digits. */
  private static final int LONG_SOLVE = 50;

  private static final double LONG_SOLVE_TOLERANCE = 1e-3;

  /** The same in the search for negative curvature, which shows before the solve converges. */
  private static final double CURVATURE_SEARCH = 1e-3;

  /** The rigid motions of a body, and a scaling. */
  private static final int MOST_NULL_VECTORS = 7;

  private static final int MOST_ITERATIONS = 20_000;
  private static final int MOST_PRECONDITIONED_ITERATIONS = 300;

  /** A solve that is only to test the point is looked at this often, and ends if that fails. */
  private static final int LOOK_EVERY = 8;

  private final Point at;
  private final double[] start;
  private final int size;
  private final double[] step;
  private final double[] scales;
  private final double[] right;
  private final double[] work;
  private final WorkArrays arrays;
  private final LinearOperator hessian;
  private final ConjugateGradientLoop loop;
  private final NewtonSystem system;
  private final @Nullable ActiveSet held;
  private LinearOperator inverse;
  private final double tolerance;
  private final double noCurvature;
  private final List<Suspect> suspects = new ArrayList<>();

  /**
   * A model from a system that has been moved to the point.
   *
   * @param gaussNewton whether the system is JᵀJ, which shows no negative curvature. Variables that
   *     have been stationary from the start are then suspect.
   */
  IterativeModel(Run<?> run, Point at, double[] start, NewtonSystem system, boolean gaussNewton) {
    noCurvature = gaussNewton ? NO_GAUSS_NEWTON_CURVATURE : NO_CURVATURE;
    this.at = at;
    this.start = start;
    size = start.length;
    run.reserve(10L * size);
    arrays = WorkArrays.of(run);
    step = arrays.zeros(size);
    scales = arrays.zeros(size);
    work = arrays.zeros(size);
    Bounds bounds = run.bounds().orElse(null);
    ActiveSet held = bounds == null ? null : new ActiveSet(size);
    this.held = held;
    double[] flat = work;
    Parallel.blocks(
        size,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double diagonal = Math.abs(system.diagonal(i));
            boolean isHeld = LocalModel.hold(at, bounds, i, diagonal, step);
            scales[i] = isHeld || !Double.isFinite(diagonal) ? 0 : Math.sqrt(diagonal);
            boolean unmoved = gaussNewton && at.value() > 0 && at.x()[i] == start[i];
            flat[i] = !isHeld && at.gradient()[i] == 0 && (diagonal == 0 || unmoved) ? 1 : 0;
            if (held != null) {
              held.setHeld(i, isHeld);
            }
          }
        });
    if (Vectors.maxAbs(flat) > 0) {
      suspects.add(new Suspect(Kind.FLAT_VARIABLE, flat.clone()));
    }
    inverse = system.inverse(held);
    hessian =
        LinearOperator.symmetric(
            size,
            (v, product) -> {
              run.count(Work.PRODUCTS, 1);
              system.hessian().apply(v, product);
              if (held != null) {
                held.mask(product);
              }
            });
    right = held == null ? at.gradient() : hessian.apply(step);
    if (held != null) {
      Vectors.addScaled(1, at.gradient(), right);
      held.mask(right);
    }
    loop = new ConjugateGradientLoop(size, arrays).poll(run::poll);
    this.system = system;
    if (system instanceof StencilSystem) {
      tolerance = GEOMETRIC;
    } else {
      tolerance =
          !gaussNewton && (system.hasCloseInverse() || isGradientRounding()) ? LOOSE : TIGHT;
    }
  }

  /**
   * Builds the model.
   *
   * @param whole whether the correction is needed even if it proves to be large
   * @param search whether to look for negative curvature if the correction is small
   */
  LocalModel build(boolean whole, boolean search, boolean exact) {
    double[] floors = LocalModel.floors(at, scales, start, FLOOR);
    double[] free = arrays.zeros(size);
    BooleanSupplier enough =
        () -> !whole && new Correction(at.x(), free, floors).error() > 10 * DefaultStops.TOLERANCE;
    double unresolved = 0;
    double[] b = right;
    List<double[]> nullVectors = new ArrayList<>();
    while (true) {
      State state =
          solve(
              b,
              free,
              tolerance,
              system.hasCloseInverse() ? MOST_PRECONDITIONED_ITERATIONS : MOST_ITERATIONS,
              enough);
      if (state == State.SOLVED && tolerance > TIGHT && hasCurvatureBelow(LITTLE_CURVATURE, free)) {
        state = solve(b, free, TIGHT, MOST_PRECONDITIONED_ITERATIONS, () -> false);
      }
      if ((state == State.RUNNING || state == State.SOLVED) && !isSingular(free)) {
        unresolved = state == State.SOLVED || isGradientRounding() ? 0 : Double.POSITIVE_INFINITY;
        break;
      }
      Suspect suspect = addSuspect(state, free).orElse(null);
      boolean level =
          suspect != null
              && suspect.kind() == Kind.NO_CURVATURE
              && Math.abs(Vectors.dot(b, suspect.direction())) <= gradientNoise();
      if (suspect == null || !level || nullVectors.size() == MOST_NULL_VECTORS) {
        if (isGradientRounding()) {
          Arrays.fill(free, 0);
        } else {
          unresolved = Double.POSITIVE_INFINITY;
        }
        break;
      }
      // Rounding makes a singular system inconsistent, so solve again without that part of b.
      nullVectors.add(suspect.direction());
      b = b.clone();
      Vectors.addScaled(-Vectors.dot(b, suspect.direction()), weighted(suspect.direction()), b);
    }
    nullVectors.forEach(v -> Vectors.addScaled(-Vectors.dot(free, weighted(v)), v, free));
    Vectors.addScaled(1, free, step);
    Correction correction = new Correction(at.x(), step, floors);
    if (search && unresolved == 0 && correction.error() <= DefaultStops.TOLERANCE) {
      searchCurvature(free);
    }
    double decrease = -Vectors.dot(at.gradient(), step) / 2;
    return new LocalModel(correction, scales, decrease, suspects, unresolved, exact);
  }

  private State solve(
      double[] b, double[] solution, double relative, int limit, BooleanSupplier enough) {
    while (true) {
      loop.precondition(inverse).start(hessian, -1, b, solution);
      double first = loop.preconditionedSquare();
      double lenient = Math.max(relative, LONG_SOLVE_TOLERANCE);
      Predicate<ConjugateGradientLoop> stop =
          now ->
              now.iterations() > 0
                  && (now.preconditionedSquare()
                          <= first * Math.pow(now.iterations() < LONG_SOLVE ? relative : lenient, 2)
                      || (now.iterations() % LOOK_EVERY == 0
                          && (enough.getAsBoolean() || isSingular(solution))));
      State state = loop.run(Math.min(limit, system.patience()), stop);
      if (state != State.RUNNING || !system.strengthen()) {
        return state == State.RUNNING ? loop.run(limit, stop) : state;
      }
      inverse = system.inverse(held);
    }
  }

  /**
   * The gradient may be orthogonal to every direction of negative curvature, as at a symmetric
   * saddle, so the search has a right side of its own. At a stationary start its mean is positive,
   * which favours the lowest mode of a field.
   */
  private void searchCurvature(double[] solution) {
    double[] b = arrays.zeros(size);
    double mean = Arrays.equals(at.x(), start) ? 0.5 : 0;
    double relative = system instanceof StencilSystem ? GEOMETRIC / 3 : CURVATURE_SEARCH;
    Parallel.blocks(
        size,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            b[i] = -scales[i] * (mean + ProbeWeights.weight(i));
          }
        });
    State state = solve(b, solution, relative, MOST_PRECONDITIONED_ITERATIONS, () -> false);
    if (state == State.NON_POSITIVE_CURVATURE || isSingular(solution)) {
      addSuspect(state, solution);
    }
  }

  private Optional<Suspect> addSuspect(State state, double[] solution) {
    double[] direction = solution.clone();
    if (state == State.NON_POSITIVE_CURVATURE) {
      loop.direction(direction);
    }
    double length = scaledNorm(direction);
    length = length > 0 ? length : Vectors.norm(direction);
    if (!(length > 0 && Double.isFinite(length))) {
      return Optional.empty();
    }
    Vectors.scale(1 / length, direction, direction);
    boolean negative = Vectors.dot(direction, hessian.apply(direction)) < -NO_CURVATURE;
    suspects.add(new Suspect(negative ? Kind.NEGATIVE_CURVATURE : Kind.NO_CURVATURE, direction));
    return Optional.of(suspects.get(suspects.size() - 1));
  }

  /** Whether the solve has run off along a direction without curvature. */
  private boolean isSingular(double[] solution) {
    return hasCurvatureBelow(noCurvature, solution);
  }

  private boolean hasCurvatureBelow(double quotient, double[] solution) {
    double length = scaledNorm(solution);
    return length > 0 && 2 * loop.decrease() <= quotient * length * length;
  }

  private boolean isGradientRounding() {
    Arrays.setAll(work, i -> right[i] == 0 ? 0 : right[i] / scales[i]);
    return Vectors.norm(work) <= gradientNoise();
  }

  /** What rounding may leave of the scaled gradient. */
  private double gradientNoise() {
    return Correction.ROUNDING * (scaledNorm(at.x()) + Math.sqrt(Math.abs(at.value())));
  }

  /** The product with the Hessian's diagonal. */
  private double[] weighted(double[] vector) {
    double[] weighted = new double[size];
    Vectors.multiply(scales, vector, weighted);
    Vectors.multiply(scales, weighted, weighted);
    return weighted;
  }

  private double scaledNorm(double[] vector) {
    Vectors.multiply(scales, vector, work);
    return Vectors.norm(work);
  }
}

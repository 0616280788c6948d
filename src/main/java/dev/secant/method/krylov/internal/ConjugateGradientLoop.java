package dev.secant.method.krylov.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.WorkArrays;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.internal.Boundary;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Preconditioned conjugate gradients for Ax = b, that is, for the minimiser of the model ½xᵀAx −
 * bᵀx. One workspace serves any number of solves of one size, and its settings last until changed.
 * An iteration makes two passes over memory beside the products with A and the preconditioner M⁻¹.
 */
public final class ConjugateGradientLoop {
  /** The vectors that a workspace holds; a preconditioner adds one. */
  public static final int VECTORS = 3;

  /** A recurred residual counts as zero once its square has fallen by this factor. */
  private static final double NEGLIGIBLE_SQUARE = 1e-80;

  /** The state of a solve. In every state x is the last good iterate. */
  public enum State {
    /** Another step can be taken. After {@link #run}, the limit of iterations was reached. */
    RUNNING,
    /** The caller's stop holds, or the residual has vanished. */
    SOLVED,
    /** The last step was cut short at the radius. */
    BOUNDARY,
    /** pᵀAp ≤ 0. With a radius, x has followed p to the boundary; without, x has not moved. */
    NON_POSITIVE_CURVATURE,
    /** rᵀM⁻¹r ≤ 0 for a residual that is not zero. */
    INDEFINITE_PRECONDITIONER,
    /** The right-hand side or a product is NaN or infinite. */
    NOT_FINITE
  }

  /** The norm that a radius bounds. */
  public enum Norm {
    /** √(xᵀx). */
    EUCLIDEAN,
    /** √(xᵀMx), which grows at every step. It comes from recurrences, so M is not needed. */
    PRECONDITIONER
  }

  private final WorkArrays arrays;
  private final double[] r;
  private final double[] p;
  private final double[] q;
  private final LanczosBasis basis = new LanczosBasis();
  private double[] z;
  private double[] x;

  private SymmetricProduct matrix = (direction, product) -> Double.NaN;
  private @Nullable LinearOperator preconditioner;
  private Runnable poll = () -> {};
  private double radius = Double.POSITIVE_INFINITY;
  private Norm norm = Norm.EUCLIDEAN;
  private double @Nullable [] weights;
  private boolean reorthogonalized;
  private double tolerance = Double.NaN;

  private State state = State.SOLVED;
  private int iterations;
  private double[] alphas = new double[16];
  private double[] products = new double[16];

  /**
   * r, p and all the sums below are stored divided by this power of two, to avoid overflow and
   * underflow.
   */
  private double unit = 1;

  private double firstSquare;
  private double square;
  private double decrease;
  private double xx;
  private double xp;
  private double pp;

  /** A workspace for systems of this size. */
  public ConjugateGradientLoop(int size) {
    this(size, WorkArrays.NONE);
  }

  /** The same in a run's work arrays. */
  public ConjugateGradientLoop(int size, WorkArrays arrays) {
    this.arrays = arrays;
    r = arrays.zeros(size);
    p = arrays.zeros(size);
    q = arrays.zeros(size);
    z = r;
    x = r;
  }

  /** Sets M⁻¹, a symmetric positive definite operator, or null for none. */
  public ConjugateGradientLoop precondition(@Nullable LinearOperator inverse) {
    preconditioner = inverse;
    return this;
  }

  /** Keeps x within a radius, as Steihaug and Toint do. An infinite radius turns this off. */
  public ConjugateGradientLoop truncate(double newRadius, Norm newNorm) {
    radius = newRadius;
    norm = newNorm;
    return this;
  }

  /** Makes the Euclidean norm √(Σ wᵢxᵢ²), or plain again with null. The array is not copied. */
  public ConjugateGradientLoop weigh(double @Nullable [] newWeights) {
    weights = newWeights;
    return this;
  }

  /** Keeps each residual orthogonal to all before it, for one more vector an iteration (or two). */
  public ConjugateGradientLoop reorthogonalize(boolean on) {
    reorthogonalized = on;
    return this;
  }

  /**
   * Ends a solve at the first step that brings ‖r‖ down to a tolerance. Unlike a stop given to
   * {@link #run}, this saves preconditioning the last residual, so the solve cannot go on
   * afterwards.
   */
  public ConjugateGradientLoop endAt(double residualNorm) {
    tolerance = residualNorm;
    return this;
  }

  /** Sets what is called before each product with A. It may throw; x is then still good. */
  public ConjugateGradientLoop poll(Runnable hook) {
    poll = hook;
    return this;
  }

  /** Begins to solve Ax = sign·b from x = 0, in the caller's array. With -1, b is a gradient. */
  public ConjugateGradientLoop start(LinearOperator a, double sign, double[] b, double[] solution) {
    return start(SymmetricProduct.of(a), sign, b, solution);
  }

  /** The same, for a matrix that computes pᵀAp together with Ap. */
  public ConjugateGradientLoop start(
      SymmetricProduct a, double sign, double[] b, double[] solution) {
    Vectors.scale(sign, b, r);
    Vectors.clear(solution);
    return resume(a, r, solution);
  }

  /** Begins at any x, given b − Ax. The radius and the decrease then concern the change of x. */
  public ConjugateGradientLoop resume(SymmetricProduct a, double[] residual, double[] solution) {
    matrix = a;
    x = solution;
    if (residual != r) {
      Vectors.copy(residual, r);
    }
    z = preconditioner == null ? r : z == r ? arrays.zeros(r.length) : z;
    basis.clear();
    iterations = 0;
    decrease = 0;
    unit = 1;
    square = Vectors.dot(r, r);
    if (square < 1e-40 || square > 1e40) {
      rescale();
    }
    firstSquare = square;
    state = recordResidual(square, precondition(square));
    Vectors.copy(z, p);
    xx = 0;
    xp = 0;
    pp =
        hasEuclideanRadius()
            ? Parallel.sum(p.length, (from, to) -> dot(p, p, from, to))
            : products[0];
    return this;
  }

  private void rescale() {
    double largest = Vectors.maxAbs(r);
    if (largest > 0 && Double.isFinite(largest)) {
      unit = Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.getExponent(largest)));
      Vectors.scale(1 / unit, r, r);
      matrix.rescale(1 / unit);
      square = Vectors.dot(r, r);
    }
  }

  /** Steps until the stop holds (it is tested at the start too) or the limit of steps is met. */
  public State run(int limit, Predicate<ConjugateGradientLoop> stop) {
    while (state == State.RUNNING) {
      if (stop.test(this)) {
        return State.SOLVED;
      }
      if (iterations >= limit) {
        break;
      }
      step();
    }
    return state;
  }

  /** Takes one step, if the state is {@link State#RUNNING}, and returns the new state. */
  public State step() {
    if (state != State.RUNNING) {
      return state;
    }
    poll.run();
    double curvature = matrix.curvature(p, q);
    double product = products[iterations];
    double alpha = product / curvature;
    boolean convex = curvature > 0 && Double.isFinite(alpha);
    double maxLength =
        radius < Double.POSITIVE_INFINITY ? Boundary.stepLength(xx, xp, pp, radius / unit) : radius;
    if (!Double.isFinite(curvature)) {
      state = State.NOT_FINITE;
    } else if (convex && alpha < maxLength) {
      move(alpha, product, curvature);
    } else {
      state = convex ? State.BOUNDARY : State.NON_POSITIVE_CURVATURE;
      if (maxLength < Double.POSITIVE_INFINITY) {
        square = matrix.advance(maxLength, q, r);
        moveLast(maxLength, product, curvature);
      }
    }
    return state;
  }

  private void move(double alpha, double product, double curvature) {
    double newSquare = matrix.advance(alpha, q, r);
    if (reorthogonalized) {
      newSquare = basis.orthogonalize(r, newSquare);
    }
    if (unit * Math.sqrt(newSquare) <= tolerance) {
      square = newSquare;
      moveLast(alpha, product, curvature);
      state = State.SOLVED;
      return;
    }
    double newProduct = precondition(newSquare);
    double beta = newProduct / product;
    double length = alpha * unit;
    if (hasEuclideanRadius()) {
      double[] sums =
          Parallel.sums(
              x.length,
              2,
              (from, to, parts, offset) -> {
                updateIterateAndDirection(length, beta, from, to);
                parts[offset] = dot(x, p, from, to);
                parts[offset + 1] = dot(p, p, from, to);
              });
      xx += alpha * (2 * xp + alpha * pp);
      xp = sums[0] / unit;
      pp = sums[1];
    } else {
      Parallel.blocks(x.length, (from, to) -> updateIterateAndDirection(length, beta, from, to));
      // Conn, Gould and Toint, Trust-Region Methods, section 7.5.1.
      xx += alpha * (2 * xp + alpha * pp);
      xp = beta * (xp + alpha * pp);
      pp = newProduct + beta * beta * pp;
    }
    decrease += alpha * product / 2;
    recordStep(alpha);
    state = recordResidual(newSquare, newProduct);
  }

  private double dot(double[] a, double[] b, int from, int to) {
    if (weights == null) {
      return BEST.dot(a, b, from, to);
    }
    // The product with A has been used, so its array is free.
    BEST.multiply(weights, a, q, from, to);
    return BEST.dot(q, b, from, to);
  }

  private void updateIterateAndDirection(double length, double beta, int from, int to) {
    BEST.combine(1, x, length, p, x, from, to);
    BEST.combine(1, z, beta, p, p, from, to);
  }

  /** Moves x along p, and prepares no further direction. */
  private void moveLast(double length, double product, double curvature) {
    Vectors.addScaled(length * unit, p, x);
    xx += length * (2 * xp + length * pp);
    decrease += length * (product - length * curvature / 2);
    recordStep(length);
    products[iterations] = Double.NaN;
  }

  private boolean hasEuclideanRadius() {
    return norm == Norm.EUCLIDEAN && radius < Double.POSITIVE_INFINITY;
  }

  private double precondition(double newSquare) {
    if (preconditioner == null) {
      return newSquare;
    }
    preconditioner.apply(r, z);
    return Vectors.dot(r, z);
  }

  private void recordStep(double alpha) {
    alphas[iterations++] = alpha;
    if (iterations == alphas.length) {
      alphas = Arrays.copyOf(alphas, 2 * iterations);
      products = Arrays.copyOf(products, 2 * iterations);
    }
  }

  private State recordResidual(double newSquare, double product) {
    square = newSquare;
    products[iterations] = product;
    if (!Double.isFinite(square) || !Double.isFinite(product)) {
      return State.NOT_FINITE;
    }
    // With a full basis, what is left of the residual is rounding error.
    if (square <= NEGLIGIBLE_SQUARE * firstSquare || (reorthogonalized && iterations == r.length)) {
      return State.SOLVED;
    }
    if (product <= 0) {
      return State.INDEFINITE_PRECONDITIONER;
    }
    if (reorthogonalized) {
      basis.add(r, z, product);
    }
    return State.RUNNING;
  }

  public State state() {
    return state;
  }

  /** The steps taken, one that ends on the boundary included. */
  public int iterations() {
    return iterations;
  }

  /** ‖r‖, for the recurred residual r = b − Ax. */
  public double residualNorm() {
    return unit * Math.sqrt(square);
  }

  /** ‖r‖ over its value at the start; 0 if that was 0. */
  public double relativeResidual() {
    return square == 0 ? 0 : Math.sqrt(square / firstSquare);
  }

  /** Returns rᵀM⁻¹r; NaN on the boundary and after {@link #endAt}. */
  public double preconditionedSquare() {
    return unit * products[iterations] * unit;
  }

  /** Returns max |rᵢ|, which costs a pass. */
  public double maxResidual() {
    return unit * Vectors.maxAbs(r);
  }

  /** Sets out = r. */
  public void residual(double[] out) {
    Vectors.scale(unit, r, out);
  }

  /** Sets out = p, the next direction, or the one whose curvature was not positive. */
  public void direction(double[] out) {
    Vectors.scale(unit, p, out);
  }

  /** The decrease of the model since the start; never negative. */
  public double decrease() {
    return unit * decrease * unit;
  }

  /** The length of x in the radius's norm; without a radius, in the preconditioner's. */
  public double stepNorm() {
    return unit * Math.sqrt(xx);
  }

  /** The length αⱼ of a step, counted from 0. */
  public double alpha(int step) {
    return alphas[step];
  }

  /** The βⱼ₊₁ that follows step j: the ratio of rᵀM⁻¹r after it to that before it. */
  public double beta(int step) {
    return products[step + 1] / products[step];
  }

  /** Returns √ψⱼ, where step j lowered the squared energy norm of the error by ψⱼ = αⱼ rⱼᵀM⁻¹rⱼ. */
  double sqrtEnergyDecrease(int step) {
    return unit * Math.sqrt(alphas[step] * products[step]);
  }

  /** The Lanczos vectors; empty without reorthogonalisation. */
  LanczosBasis basis() {
    return basis;
  }
}

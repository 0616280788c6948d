package dev.secant.method.krylov.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The Arnoldi process on AM, with its Hessenberg matrix kept triangular by rotations (Saad and
 * Schultz, 1986). It gives the iterates of GMRES and of FOM. Gram-Schmidt is classical, which takes
 * two passes over the basis, and is repeated after cancellation.
 */
public final class Arnoldi {
  /** A vector that has cancelled to this fraction of its length is rounding error. */
  static final double ROUNDING = 1e-15;

  /** An extra direction is dropped if projecting its image out leaves less of the residual. */
  private static final double MIN_REMAINDER = 1e-8;

  /** A rotation with a cosine this small means that FOM's projected matrix is singular. */
  private static final double SINGULAR_COSINE = 1e-14;

  /** A column of the triangle, with its rotation and its entries before that rotation. */
  private record Column(
      double[] entries, double cosine, double sine, double pivot, double rightSide) {}

  private final BiConsumer<double[], double[]> matrix;
  private final @Nullable LinearOperator preconditioner;
  private final LongConsumer reserve;
  private final double repeatBelow;
  private final int length;
  private final double[] work;
  private final List<Column> columns = new ArrayList<>();
  private double[][] basis = new double[0][];

  /** A search direction outside the Krylov space. Its normalised image is basis[0]. */
  private double @Nullable [] extra;

  private double lastRightSide;
  private boolean exhausted;

  /**
   * Gram-Schmidt is repeated when it leaves less than {@code repeatBelow} of a vector's length, and
   * {@code reserve} is called before each new vector.
   */
  public Arnoldi(
      int length,
      BiConsumer<double[], double[]> matrix,
      @Nullable LinearOperator preconditioner,
      double repeatBelow,
      LongConsumer reserve) {
    this.length = length;
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    this.repeatBelow = repeatBelow;
    this.reserve = reserve;
    work = new double[preconditioner == null ? 0 : length];
  }

  /** Begins to solve A u = r, for a residual r of the given positive norm. */
  public void start(double[] residual, double norm) {
    start(residual, norm, 0);
  }

  private void start(double[] residual, double norm, int index) {
    columns.clear();
    lastRightSide = norm;
    exhausted = false;
    extra = null;
    double[] first = vector(index);
    if (norm >= Double.MIN_NORMAL) {
      Vectors.scale(1 / norm, residual, first);
    } else {
      Arrays.setAll(first, i -> residual[i] / norm); // The reciprocal could overflow.
    }
  }

  /**
   * Begins GMRES with one more direction to search along, at the cost of one product. The Krylov
   * space is then orthogonal to that product, as in GCRO (de Sturler, 1996). The direction must
   * stay as it is until the next start.
   */
  public void start(double[] residual, double norm, double[] direction) {
    double[] image = vector(0);
    matrix.accept(direction, image);
    double imageNorm = Vectors.norm(image);
    Vectors.scale(1 / imageNorm, image, image);
    double[] projection = new double[1];
    Vectors.copy(residual, vector(1));
    double remainderNorm = orthogonalize(basis[1], projection);
    if (!(remainderNorm > MIN_REMAINDER * norm && Double.isFinite(imageNorm))) {
      start(residual, norm); // The image is not finite, or is parallel to the residual.
      return;
    }
    start(basis[1], remainderNorm, 1);
    extra = direction;
    columns.add(new Column(new double[] {imageNorm}, 1, 0, imageNorm, projection[0]));
  }

  /** The steps since the start. */
  public int size() {
    return columns.size();
  }

  /** Whether the Krylov space has stopped growing. */
  public boolean exhausted() {
    return exhausted;
  }

  /** Takes a step; returns false, and changes nothing, if the product is not finite. */
  public boolean extend() {
    int k = size();
    double[] next = vector(k + 1);
    if (preconditioner == null) {
      matrix.accept(basis[k], next);
    } else {
      preconditioner.apply(basis[k], work);
      matrix.accept(work, next);
    }
    double[] entries = new double[k + 1];
    double remainderNorm = orthogonalize(next, entries);
    double productNorm = Math.hypot(Vectors.norm(entries), remainderNorm);
    if (!Double.isFinite(productNorm)) {
      return false;
    }
    if (remainderNorm < repeatBelow * productNorm) {
      remainderNorm = orthogonalize(next, entries);
    }
    for (int i = 0; i < k; i++) {
      Column earlier = columns.get(i);
      double upper = earlier.cosine * entries[i] + earlier.sine * entries[i + 1];
      entries[i + 1] = earlier.cosine * entries[i + 1] - earlier.sine * entries[i];
      entries[i] = upper;
    }
    double pivot = entries[k];
    entries[k] = Math.hypot(pivot, remainderNorm);
    double negligible = Math.max(ROUNDING * productNorm, Double.MIN_NORMAL);
    exhausted = remainderNorm <= negligible || k + 1 == length;
    if (entries[k] > negligible) { // Otherwise the matrix is singular, and the step adds nothing.
      columns.add(
          new Column(
              entries, pivot / entries[k], remainderNorm / entries[k], pivot, lastRightSide));
      lastRightSide *= -remainderNorm / entries[k];
    }
    if (!exhausted) {
      Vectors.scale(1 / remainderNorm, next, next);
    }
    return true;
  }

  /** The norm of the residual of GMRES, or of FOM if {@code galerkin}. */
  public double residualNorm(boolean galerkin) {
    int steps = steps(galerkin);
    double gmresNorm = Math.abs(steps == size() ? lastRightSide : columns.get(steps).rightSide);
    return galerkin && steps > 0 ? gmresNorm / Math.abs(columns.get(steps - 1).cosine) : gmresNorm;
  }

  /** Sets {@code solution} to the iterate u of GMRES, or of FOM if {@code galerkin}. */
  public void solution(boolean galerkin, double[] solution) {
    int steps = steps(galerkin);
    double[] weights = new double[steps];
    Arrays.setAll(weights, i -> columns.get(i).cosine * columns.get(i).rightSide);
    for (int j = steps - 1; j >= 0; j--) {
      Column column = columns.get(j);
      weights[j] =
          galerkin && j == steps - 1
              ? column.rightSide / column.pivot
              : weights[j] / column.entries[j];
      for (int i = 0; i < j; i++) {
        weights[i] -= weights[j] * column.entries[i];
      }
    }
    double extraWeight = 0;
    if (extra != null) {
      extraWeight = weights[0];
      weights[0] = 0;
    }
    Vectors.combine(0, basis[0], weights, basis, steps, preconditioner == null ? solution : work);
    if (preconditioner != null) {
      preconditioner.apply(work, solution);
    }
    if (extra != null) {
      Vectors.addScaled(extraWeight, extra, solution);
    }
  }

  /** FOM has no iterate where its projected matrix is singular, and stays at the one before. */
  private int steps(boolean galerkin) {
    int steps = size();
    while (galerkin && steps > 0 && Math.abs(columns.get(steps - 1).cosine) <= SINGULAR_COSINE) {
      steps--;
    }
    return steps;
  }

  private double orthogonalize(double[] next, double[] entries) {
    double[] weights = Vectors.dots(basis, entries.length, next);
    for (int i = 0; i < entries.length; i++) {
      entries[i] += weights[i];
      weights[i] = -weights[i];
    }
    double square =
        Parallel.sum(
            length,
            (from, to) -> {
              BEST.combine(1, next, weights, basis, weights.length, next, from, to);
              return BEST.dot(next, next, from, to);
            });
    return Vectors.norm(next, square);
  }

  private double[] vector(int index) {
    if (index == basis.length) {
      reserve.accept((long) length + index);
      basis = Arrays.copyOf(basis, index + 1);
      basis[index] = new double[length];
    }
    return basis[index];
  }
}

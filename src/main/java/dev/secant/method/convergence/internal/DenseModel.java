package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.ProbeWeights;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.method.convergence.internal.LocalModel.Kind;
import dev.secant.method.convergence.internal.LocalModel.Suspect;
import dev.secant.problem.Bounds;
import dev.secant.run.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** The model of a small problem, from the eigenpairs of its Hessian scaled to a unit diagonal. */
final class DenseModel {
  /** Eigenvalues below this fraction of the largest are rounding errors. */
  private static final double NO_CURVATURE = 1e-14;

  /** Differences give smaller eigenvalues than this only if taken along their eigenvectors. */
  private static final double DIFFERENCED_CURVATURE = 1e-5;

  /** With the tolerance, a scaled variable below 1e-12 of the largest counts as 0. */
  static final double FLOOR = 1e-6;

  /** Values near 1 place a variable of curvature 1 to about 1e-10: this times the tolerance. */
  private static final double VALUES_FLOOR = 1e-4;

  /** Quotients that differ by more than this fraction give no derivative at all. */
  private static final double INCONSISTENT = 0.1;

  private final LocalModels function;
  private final Point at;
  private final double[] start;
  private final @Nullable Bounds bounds;
  private final boolean fromValues;

  /** The errors of the partial derivatives, beyond the rounding of exact ones. */
  private final double[] gradientErrors;

  private final AdaptiveDifference differences;
  private final int size;
  private final double[] step;
  private final double[] scales;
  private final List<Suspect> suspects = new ArrayList<>();

  /** What the errors of the gradient add to the correction. */
  private final double[] uncertainty;

  private double unresolved;

  DenseModel(LocalModels function, Run<?> run, Point at, double[] start) {
    this.function = function;
    this.at = at;
    this.start = start;
    bounds = run.bounds().orElse(null);
    Optional<double[]> errors = function.gradientErrors(at.x());
    fromValues = errors.isPresent();
    gradientErrors = errors.orElseGet(() -> new double[start.length]);
    uncertainty = new double[start.length];
    differences =
        new AdaptiveDifference(x -> function.at(x).gradient(), at.x(), at.gradient(), bounds);
    size = start.length;
    step = new double[size];
    scales = new double[size];
  }

  /**
   * Builds the model.
   *
   * @param own the problem's Hessian, or null for differences of the gradient
   * @param singular what a direction without curvature means for this problem
   */
  LocalModel build(@Nullable DMatrixRMaj own, Kind singular) {
    int[] movable = IntStream.range(0, size).filter(i -> !isBlocked(i)).toArray();
    boolean exact = own != null && isFinite(own, movable);
    DMatrixRMaj hessian = own != null && exact ? own : differenced(movable);
    int[] free =
        Arrays.stream(movable)
            .filter(i -> !LocalModel.hold(at, bounds, i, hessian.get(i, i), step))
            .toArray();
    int[] curved = scale(hessian, free);
    DMatrixRMaj scaled = new DMatrixRMaj(curved.length, curved.length);
    for (int a = 0; a < curved.length; a++) {
      for (int b = 0; b < curved.length; b++) {
        scaled.set(a, b, hessian.get(curved[a], curved[b]) / scales[curved[a]] / scales[curved[b]]);
      }
    }
    Dense.Eigenpairs pairs = eigenpairs(scaled);
    double largest = Vectors.maxAbs(pairs.values());
    double[][] directions = new double[curved.length][size];
    for (int k = 0; k < curved.length; k++) {
      for (int a = 0; a < curved.length; a++) {
        directions[k][curved[a]] = pairs.vectors()[k][a] / scales[curved[a]];
      }
    }
    if (!exact) {
      refine(pairs.values(), directions, largest);
    }
    addComponents(pairs.values(), directions, largest, singular);
    double[] floors = LocalModel.floors(at, scales, start, FLOOR);
    for (int i : fromValues ? curved : new int[0]) {
      floors[i] += VALUES_FLOOR * Math.sqrt(Math.abs(at.value())) / scales[i];
      double[] axis = new double[size];
      axis[i] = 1 / scales[i];
      suspects.add(new Suspect(Kind.DIFFERENCED, axis));
    }
    unresolved = Math.max(unresolved, new Correction(at.x(), uncertainty, floors).error());
    double decrease = -Vectors.dot(at.gradient(), step) / 2;
    return new LocalModel(
        new Correction(at.x(), step, floors), scales, decrease, suspects, unresolved, exact);
  }

  /** Entries that have overflowed leave the point unresolved. */
  private Dense.Eigenpairs eigenpairs(DMatrixRMaj matrix) {
    if (Vectors.firstNonFinite(matrix.data) >= 0) {
      unresolved = Double.POSITIVE_INFINITY;
      CommonOps_DDRM.setIdentity(matrix);
    }
    return Dense.eigenpairs(matrix);
  }

  private boolean isBlocked(int i) {
    return LocalModel.hold(at, bounds, i, Double.POSITIVE_INFINITY, step);
  }

  private static boolean isFinite(DMatrixRMaj matrix, int[] chosen) {
    return Arrays.stream(chosen)
        .allMatch(i -> Arrays.stream(chosen).allMatch(j -> Double.isFinite(matrix.get(i, j))));
  }

  private DMatrixRMaj differenced(int[] movable) {
    DMatrixRMaj hessian = new DMatrixRMaj(size, size);
    for (int j : movable) {
      double length = at.x()[j] != 0 ? Math.abs(at.x()[j]) : Math.abs(start[j]);
      // A gradient from values has only two thirds of the digits, and needs longer steps.
      double first = (length > 0 ? length : 1) * (fromValues ? 1e3 : 1);
      AdaptiveDifference.Derivative found = differences.byVariable(j, first, v -> Math.abs(v[j]));
      if (found.disagreement() > INCONSISTENT) {
        if (at.gradient()[j] != 0) {
          suspects.add(Suspect.flat(j, size));
        }
        AdaptiveDifference.Derivative whole = differences.byVariable(j, first, Vectors::maxAbs);
        found = whole.disagreement() <= INCONSISTENT ? whole : found;
      }
      boolean flat = at.gradient()[j] == 0 && found.disagreement() > INCONSISTENT;
      double[] column = flat ? new double[size] : found.values();
      for (int i : movable) {
        hessian.set(i, j, column[i]);
      }
    }
    for (int i : movable) {
      for (int j : movable) {
        // An entry that would make the matrix indefinite is noise unless its mirror image agrees.
        double entry = Math.abs(hessian.get(i, j));
        double definite =
            Math.sqrt(Math.abs(hessian.get(i, i))) * Math.sqrt(Math.abs(hessian.get(j, j)));
        if (entry > 2 * definite && entry > 2 * Math.abs(hessian.get(j, i))) {
          hessian.set(i, j, hessian.get(j, i));
        }
      }
    }
    return hessian;
  }

  /** Sets the scales, and returns the free variables whose rows are not all 0. */
  private int[] scale(DMatrixRMaj hessian, int[] free) {
    for (int i : free) {
      double largest = 0;
      for (int j : free) {
        largest = Math.max(largest, Math.abs(hessian.get(i, j)) + Math.abs(hessian.get(j, i)));
      }
      double diagonal = Math.abs(hessian.get(i, i));
      boolean flat = (diagonal > 0 ? diagonal : largest) <= Searches.UNDERFLOW;
      scales[i] = flat ? 0 : Math.sqrt(diagonal > 0 ? diagonal : largest);
      if (flat) {
        suspects.removeIf(other -> other.direction()[i] != 0);
        suspects.add(Suspect.flat(i, size));
        if (at.gradient()[i] != 0) {
          unresolved = Double.POSITIVE_INFINITY;
          step[i] = -Math.copySign(at.x()[i] == 0 ? 1 : at.x()[i], at.gradient()[i]);
        }
      }
    }
    int[] flat = Arrays.stream(free).filter(i -> scales[i] == 0).toArray();
    if (flat.length > 1) {
      // A product of variables that are all 0 changes only when they move together.
      double[] together = new double[size];
      for (int i : flat) {
        together[i] = bounds != null && at.x()[i] == bounds.upper(i) ? -1 : 1;
      }
      suspects.add(new Suspect(Kind.NO_CURVATURE, together));
    }
    return Arrays.stream(free).filter(i -> scales[i] > 0).toArray();
  }

  /** Takes the small eigenpairs again, from differences along their own eigenvectors. */
  private void refine(double[] eigenvalues, double[][] directions, double largest) {
    int[] small =
        IntStream.range(0, eigenvalues.length)
            .filter(k -> Math.abs(eigenvalues[k]) < DIFFERENCED_CURVATURE * largest)
            .toArray();
    DMatrixRMaj projected = new DMatrixRMaj(small.length, small.length);
    double length = Math.max(scaledSize(), Math.sqrt(Math.abs(at.value())));
    length = length > 0 ? length : 1;
    for (int b = 0; b < small.length; b++) {
      double[] direction = directions[small[b]];
      AdaptiveDifference.Derivative product =
          differences.along(
              direction, 1e2 * length, 1e-3 * length, v -> Math.abs(Vectors.dot(v, direction)));
      // A step that is too long can agree with itself by chance, but not with the first estimate.
      boolean credible =
          product.disagreement() < INCONSISTENT
              && Math.abs(Vectors.dot(direction, product.values()))
                  < 100 * DIFFERENCED_CURVATURE * largest;
      for (int a = 0; a < small.length && credible; a++) {
        projected.set(a, b, Vectors.dot(directions[small[a]], product.values()));
      }
    }
    Dense.Eigenpairs pairs = eigenpairs(projected);
    double[][] rotated = new double[small.length][size];
    for (int k = 0; k < small.length; k++) {
      for (int a = 0; a < small.length; a++) {
        Vectors.addScaled(pairs.vectors()[k][a], directions[small[a]], rotated[k]);
      }
    }
    for (int k = 0; k < small.length; k++) {
      eigenvalues[small[k]] = pairs.values()[k];
      directions[small[k]] = rotated[k];
    }
  }

  private void addComponents(
      double[] eigenvalues, double[][] directions, double largest, Kind singular) {
    double[] slopes = Arrays.stream(directions).mapToDouble(this::slope).toArray();
    double root = Math.sqrt(Math.abs(at.value()));
    double noise = NO_CURVATURE * (largest * scaledSize() + root);
    // An inexact eigenvector picks up a part of the other slopes.
    double leak = DIFFERENCED_CURVATURE * Vectors.norm(slopes);
    double least = NO_CURVATURE * largest;
    for (int k = 0; k < eigenvalues.length; k++) {
      double curvature = Math.abs(eigenvalues[k]);
      double[] direction = directions[k];
      double slopeError =
          IntStream.range(0, size)
              .mapToDouble(i -> Math.abs(direction[i]) * gradientErrors[i])
              .sum();
      if (curvature <= least) {
        suspects.add(new Suspect(singular, directions[k]));
        if (fromValues && hidesMinimum(direction)) {
          unresolved = Double.POSITIVE_INFINITY;
        }
        if (Math.abs(slopes[k]) <= slopeError + leak
            || (Math.abs(slopes[k]) <= noise && !survivesRounding(direction, slopes[k]))) {
          continue;
        }
        unresolved = Double.POSITIVE_INFINITY;
      } else if (eigenvalues[k] < 0) {
        suspects.add(new Suspect(Kind.NEGATIVE_CURVATURE, directions[k]));
      }
      double inverse = 1 / Math.max(curvature, least);
      Vectors.addScaled(-slopes[k] * inverse, direction, step);
      Arrays.setAll(
          uncertainty, i -> uncertainty[i] + slopeError * inverse * Math.abs(direction[i]));
    }
  }

  /**
   * Whether the function curves up further along a direction without curvature, as x⁴ does. Values
   * then place the minimum only to the fourth root of their rounding error.
   */
  private boolean hidesMinimum(double[] direction) {
    double length = scaledSize();
    Searches searches = new Searches(function, bounds);
    double level = at.value() + 1e-9 * Math.abs(at.value());
    return Math.abs(at.value()) > 1e-16 * length * length
        && function.value(searches.along(at.x(), 0.1 * length, direction)) > level
        && function.value(searches.along(at.x(), -0.1 * length, direction)) > level;
  }

  /**
   * Whether a slope within the bound on rounding errors is real: it stays when x is rounded anew.
   */
  private boolean survivesRounding(double[] direction, double slope) {
    for (int probe = 0; probe < 2; probe++) {
      double[] x = at.x().clone();
      for (int i = 0; i < size; i++) {
        x[i] += 16 * ProbeWeights.weight(2L * i + probe) * Math.ulp(x[i]);
      }
      double[] gradient = function.at(bounds == null ? x : bounds.nearest(x)).gradient();
      if (!(Math.abs(Vectors.dot(direction, gradient) - slope) <= 0.01 * Math.abs(slope))) {
        return false;
      }
    }
    return true;
  }

  private double slope(double[] direction) {
    return Vectors.dot(direction, at.gradient());
  }

  private double scaledSize() {
    double[] scaled = new double[size];
    Vectors.multiply(scales, at.x(), scaled);
    return Vectors.norm(scaled);
  }
}

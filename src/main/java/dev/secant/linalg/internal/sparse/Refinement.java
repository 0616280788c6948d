package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Iterative refinement and error bounds for an equilibrated square matrix and its factors. With
 * residuals in doubled precision, refinement reaches the exact solution of the stored system
 * whenever it contracts at all.
 *
 * <p>J. Demmel and others, <i>Error bounds from extra-precise iterative refinement</i>, 2006.
 */
record Refinement(
    DMatrixSparseCSC matrix,
    BiConsumer<double[], double[]> inverse,
    BiConsumer<double[], double[]> transposedInverse) {
  static final double UNIT_ROUNDOFF = 0x1p-53;

  /** At the slowest contraction that is accepted, 1/2, these steps gain nine digits. */
  private static final int MOST_STEPS = 30;

  /** An error bound below this decides nothing, so two solves are enough to estimate it. */
  private static final double NEGLIGIBLE = 1e-9;

  /** Entries that come from a few operations may be off by a hundred times the unit roundoff. */
  private static final double SINGULAR = 0.01;

  /** Splits a double into two halves whose products are exact (Dekker, 1971). */
  private static final double SPLITTER = 0x1p27 + 1;

  /**
   * Overwrites x with the refined solution, and returns the estimate of its remaining error.
   *
   * @param weights gives, for a solution, the inverse of the size that each entry's error is
   *     measured against
   */
  double solve(double[] b, double[] x, UnaryOperator<double[]> weights, Runnable poll) {
    inverse.accept(b, x);
    double[] correction = new double[x.length];
    double previous = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      poll.run();
      inverse.accept(residual(matrix, b, x), correction);
      double[] weighted = weights.apply(x);
      Vectors.multiply(weighted, correction, weighted);
      double size = Vectors.maxAbs(weighted);
      if (!Double.isFinite(size)) {
        return Double.POSITIVE_INFINITY;
      }
      if (step > 1 && size > previous / 2) {
        return size;
      }
      Vectors.addScaled(1, correction, x);
      if (size * size <= UNIT_ROUNDOFF * previous / 16 || size <= 2 * UNIT_ROUNDOFF) {
        return UNIT_ROUNDOFF;
      }
      previous = size;
    }
    return previous;
  }

  /**
   * Estimates the largest weighted entry of |A⁻¹|(|r| + u(|A||x| + |b|)). To first order that
   * bounds the distance from x to the solution of any system whose entries round to those given.
   */
  double errorBound(double[] b, double[] x, double[] weights, Runnable poll) {
    double[] uncertainty = residual(matrix, b, x);
    double[] terms = absoluteProduct(matrix, x);
    Arrays.setAll(
        uncertainty, i -> Math.abs(uncertainty[i]) + UNIT_ROUNDOFF * (terms[i] + Math.abs(b[i])));
    return inverseNorm(weights, uncertainty, NEGLIGIBLE, poll);
  }

  /** Estimates Skeel's condition number of A diag(sizes). */
  double condition(double[] sizes, Runnable poll) {
    double[] weights = Arrays.stream(sizes).map(size -> 1 / size).toArray();
    return inverseNorm(weights, absoluteProduct(matrix, sizes), 0, poll);
  }

  /**
   * Whether the matrix is singular to working precision under every scaling. The least condition
   * number is the spectral radius of |A⁻¹||A| (Bauer, 1963), and steps of the power method approach
   * the scaling that attains it. The estimates hold only if refinement contracts.
   */
  boolean isSingular(double condition, Runnable poll) {
    if (condition * UNIT_ROUNDOFF <= NEGLIGIBLE) {
      return false;
    }
    SplittableRandom random = new SplittableRandom(1);
    double[] sizes = Equilibration.ones(matrix.numCols);
    double[] x = new double[sizes.length];
    double least = condition;
    for (int step = 0; step < 3 && least * UNIT_ROUNDOFF > SINGULAR; step++) {
      double[] terms = absoluteProduct(matrix, sizes);
      for (int sample = 0; sample < 2; sample++) {
        inverse.accept(randomMultiples(terms, random), x);
        Arrays.setAll(sizes, j -> Math.max(sizes[j], Math.abs(x[j])));
      }
      least = Math.min(least, condition(sizes, poll));
    }
    double[] b = randomMultiples(absoluteProduct(matrix, sizes), random);
    double[] inverseSizes = Arrays.stream(sizes).map(size -> 1 / size).toArray();
    return !(least * UNIT_ROUNDOFF <= SINGULAR
        && solve(b, x, y -> relativeWeights(inverseSizes, y), poll) <= NEGLIGIBLE);
  }

  private static double[] randomMultiples(double[] sizes, SplittableRandom random) {
    return Arrays.stream(sizes).map(size -> size * random.nextDouble(-1, 1)).toArray();
  }

  private static double[] relativeWeights(double[] inverseSizes, double[] y) {
    double[] weights = new double[y.length];
    Vectors.multiply(inverseSizes, y, weights);
    Vectors.scale(1 / Vectors.maxAbs(weights), inverseSizes, weights);
    return weights;
  }

  /** Estimates the largest entry of diag(left) |A⁻¹| right. */
  private double inverseNorm(double[] left, double[] right, double negligible, Runnable poll) {
    return NormEstimate.of(
        left.length,
        v -> scaledSolve(left, inverse, right, v, poll),
        v -> scaledSolve(right, transposedInverse, left, v, poll),
        negligible);
  }

  private static double[] scaledSolve(
      double[] after,
      BiConsumer<double[], double[]> solve,
      double[] before,
      double[] vector,
      Runnable poll) {
    poll.run();
    double[] solution = new double[vector.length];
    Vectors.multiply(before, vector, vector);
    solve.accept(vector, solution);
    Vectors.multiply(after, solution, solution);
    return solution;
  }

  /**
   * Weights under which an error is small only if it is small beside the largest unknown both in
   * the scaled variables y and in the caller's x = Cy.
   *
   * @param floor a size for y to take if its own is less
   */
  static double[] weights(double[] y, double[] columnScales, double floor) {
    double scaled = Math.max(floor, Double.MIN_NORMAL);
    double original = 0;
    double smallestScale = Double.POSITIVE_INFINITY;
    for (int j = 0; j < y.length; j++) {
      scaled = Math.max(scaled, Math.abs(y[j]));
      original = Math.max(original, Math.abs(y[j]) * columnScales[j]);
      smallestScale = Math.min(smallestScale, columnScales[j]);
    }
    original = Math.max(original, floor * smallestScale);
    double[] weights = new double[y.length];
    for (int j = 0; j < y.length; j++) {
      weights[j] = Math.max(1 / scaled, original > 0 ? columnScales[j] / original : 0);
    }
    return weights;
  }

  /** Returns |A||x|. */
  static double[] absoluteProduct(DMatrixSparseCSC matrix, double[] x) {
    double[] product = new double[matrix.numRows];
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        product[matrix.nz_rows[k]] += Math.abs(matrix.nz_values[k] * x[j]);
      }
    }
    return product;
  }

  /** Returns b − Ax as if computed with twice the digits and then rounded. */
  static double[] residual(DMatrixSparseCSC matrix, double[] b, double[] x) {
    double[] sums = b.clone();
    double[] errors = new double[b.length];
    for (int j = 0; j < matrix.numCols; j++) {
      double factor = -x[j];
      double factorHigh = high(factor);
      double factorLow = factor - factorHigh;
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        int i = matrix.nz_rows[k];
        double entry = matrix.nz_values[k];
        double high = high(entry);
        double low = entry - high;
        double product = entry * factor;
        double productError =
            low * factorLow - (product - high * factorHigh - low * factorHigh - high * factorLow);
        double sum = sums[i] + product;
        double added = sum - sums[i];
        errors[i] += (sums[i] - (sum - added)) + (product - added) + productError;
        sums[i] = sum;
      }
    }
    Vectors.addScaled(1, errors, sums);
    return sums;
  }

  private static double high(double value) {
    double spread = SPLITTER * value;
    return spread - (spread - value);
  }
}

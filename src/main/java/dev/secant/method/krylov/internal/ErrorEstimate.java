package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Operators;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.LinearSystem;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Estimates the relative error of an iterate from products alone, as its backward error times the
 * largest ‖Δx‖/‖AΔx‖ seen between iterates. Both are taken in the equilibrated system, whose scales
 * come from products with random vectors (Bradley and Murray, 2011).
 *
 * <p>An error along a small singular vector shows in neither until the residual has fallen to its
 * size. So the estimate means something only once the backward error is near rounding.
 */
final class ErrorEstimate {
  private static final double UNIT_ROUNDOFF = 0x1p-53;

  /** Four random products give nearly every norm to within a factor of 5. */
  private static final int PROBES = 4;

  /**
   * One pass cannot equilibrate rows or columns that differ by more than this. Then each equation
   * must also hold to within this many times the backward error, relative to its own terms. Other
   * systems are exempt, since iterative methods leave noise where a solution decays to zero.
   */
  private static final double BADLY_SCALED = 1e3;

  /** An allowance for incomplete equilibration, chosen on random systems scaled by up to 1e±9. */
  private static final double MARGIN = 100;

  /** A least-squares residual above this, relative to x, is taken to have a nonzero limit. */
  private static final double NONZERO_RESIDUAL = 1e-6;

  /**
   * An iterate with its residual and backward error.
   *
   * @param leastSquares whether the backward error is that of the normal equations
   */
  record Sample(
      double[] x,
      double[] residual,
      double[] gradient,
      double backwardError,
      boolean leastSquares) {}

  private final LinearSystem system;
  private final Runnable countProduct;
  private final double[] b;
  private final double[] rowWeights;
  private final double[] columnNorms;

  private final boolean badlyScaled;
  private Sample last;

  /** The largest ‖Δx‖/‖AΔx‖, with the rows scaled and as they are. */
  final double[] amplification = {1, 1};

  ErrorEstimate(LinearSystem system, Runnable countProduct) {
    this.system = system;
    this.countProduct = countProduct;
    b = system.rightHandSide();
    LinearOperator matrix = system.matrix();
    double[] ones = ones(system.size());
    if (!system.isSquare()) {
      columnNorms =
          rowNorms(matrix.transposed(), ones(b.length)); // Row scales would change the fit.
    } else if (Operators.isKnownToHaveTranspose(matrix)) {
      columnNorms = rowNorms(matrix.transposed(), inverses(rowNorms(matrix, ones)));
    } else {
      columnNorms = ones;
    }
    rowWeights = inverses(rowNorms(matrix, inverses(columnNorms)));
    badlyScaled = Math.max(maxOverMin(rowWeights), maxOverMin(columnNorms)) > BADLY_SCALED;
    if (!system.isSquare()) {
      // Rows of small norm hardly affect Aᵀr, but x may depend on them. Which ones is unknown:
      // this takes the 2n largest, since some are dependent, but never the smallest 5%.
      double[] sorted = rowWeights.clone();
      Arrays.sort(sorted);
      int needed = (int) Math.min(b.length - b.length / 20, 2L * ones.length);
      amplification[1] = sorted[needed - 1] / sorted[0];
    }
    last = new Sample(new double[ones.length], b, new double[0], 1, false);
  }

  private static double maxOverMin(double[] scales) {
    var range = Arrays.stream(scales).summaryStatistics();
    return range.getMax() / range.getMin();
  }

  /** Estimates the 2-norms of the rows of A diag(scales). A row of zeros gets the largest. */
  private double[] rowNorms(LinearOperator matrix, double[] scales) {
    SplittableRandom random = new SplittableRandom(1);
    double[] norms = new double[matrix.rows()];
    double[] probe = new double[scales.length];
    double[] product = new double[norms.length];
    for (int k = 0; k < PROBES; k++) {
      for (int j = 0; j < probe.length; j++) {
        double uniform = random.nextDouble() - 0.5;
        probe[j] = scales[j] * (uniform + Math.copySign(0.75, uniform));
      }
      countProduct.run();
      matrix.apply(probe, product);
      for (int i = 0; i < norms.length; i++) {
        norms[i] += Math.abs(product[i]) / PROBES;
      }
    }
    double largest = Vectors.maxAbs(norms);
    Arrays.setAll(norms, i -> norms[i] > 0 ? norms[i] : largest > 0 ? largest : 1);
    return norms;
  }

  /**
   * Measures an iterate, by one product or in least squares two.
   *
   * @param methodEnded whether the method cannot make further progress
   */
  Sample measure(double[] iterate, boolean methodEnded) {
    double[] x = iterate.clone();
    double[] residual = new double[b.length];
    countProduct.run();
    system.residual(x, residual);
    observe(x, b);
    observe(difference(x, last.x), difference(last.residual, residual));
    double size = norm(columnNorms, x);
    double rows = Math.sqrt((double) b.length / x.length);
    double backwardError = ratio(norm(rowWeights, residual), rows * size + norm(rowWeights, b));
    if (badlyScaled && backwardError <= ErrorControl.ACCEPTABLE_BACKWARD_ERROR) {
      double[] terms = rowNorms(system.matrix(), x);
      Arrays.setAll(terms, i -> residual[i] / (terms[i] + Math.abs(b[i])));
      backwardError = Math.max(backwardError, Vectors.maxAbs(terms) / BADLY_SCALED);
    }
    double[] gradient = {};
    boolean leastSquares = false;
    if (!system.isSquare()) {
      countProduct.run();
      gradient = system.matrix().transposed().apply(residual);
      Vectors.scale(-1, gradient, gradient);
      double residualNorm = Vectors.norm(residual);

      double normal = ratio(norm(inverses(columnNorms), gradient), residualNorm + size);
      leastSquares =
          backwardError > ErrorControl.ACCEPTABLE_BACKWARD_ERROR
              && normal < backwardError
              && (methodEnded || residualNorm > NONZERO_RESIDUAL * size);
      backwardError = leastSquares ? normal : backwardError;
    }
    last = new Sample(x, residual, gradient, backwardError, leastSquares);
    return last;
  }

  private void observe(double[] step, double[] image) {
    double length = norm(columnNorms, step);
    if (Vectors.maxAbs(image) > 0) {
      double rows = Math.sqrt((double) b.length / step.length);
      amplification[0] = Math.max(amplification[0], rows * length / norm(rowWeights, image));
      amplification[1] = Math.max(amplification[1], length / Vectors.norm(image));
    }
  }

  /** The estimate of a sample's error, relative to the largest unknown in either set of units. */
  double error(Sample sample) {
    return sensitivity(sample) * Math.max(sample.backwardError, UNIT_ROUNDOFF);
  }

  /** What the estimate would be if the backward error were the unit roundoff. */
  double leastError(Sample sample) {
    return sensitivity(sample) * UNIT_ROUNDOFF;
  }

  private double sensitivity(Sample sample) {

    double[] scaled = new double[columnNorms.length];
    Vectors.multiply(columnNorms, sample.x, scaled);
    double smallestNorm = Arrays.stream(columnNorms).min().orElseThrow();
    double units =
        Math.max(1, ratio(Vectors.maxAbs(scaled) / smallestNorm, Vectors.maxAbs(sample.x)));
    units *= badlyScaled ? MARGIN : 1;
    if (!sample.leastSquares) {
      return units * amplification[0];
    }
    double size = Vectors.norm(scaled);
    double residual = size > 0 ? Vectors.norm(sample.residual) / size : 0;
    return units * amplification[1] * amplification[1] * (1 + residual);
  }

  private static double[] ones(int length) {
    double[] ones = new double[length];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static double ratio(double numerator, double denominator) {
    return numerator == 0 ? 0 : numerator / denominator;
  }

  private static double norm(double[] weights, double[] vector) {
    double[] weighted = new double[vector.length];
    Vectors.multiply(weights, vector, weighted);
    return Vectors.norm(weighted);
  }

  private static double[] difference(double[] a, double[] b) {
    double[] difference = new double[a.length];
    Vectors.combine(1, a, -1, b, difference);
    return difference;
  }

  private static double[] inverses(double[] values) {
    return Arrays.stream(values).map(value -> 1 / value).toArray();
  }
}

package dev.secant.papers.gratton.internal;

import dev.secant.grid.Grid;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.CodedObjective;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * DN: h‖Da − φ‖², where Da is the one-sided normal derivative of the five-point harmonic extension
 * of a. Sines are the eigenvectors of D, so no problem on the square is solved.
 */
public final class BoundaryControl {
  private static final int MAX_INTERVALS = 8192;

  private BoundaryControl() {}

  public static Objective on(Grid grid) {
    int intervals = grid.nodes(0) - 1;
    if (intervals > MAX_INTERVALS) {
      throw new IllegalArgumentException(
          "DN keeps dense matrices, and takes at most " + MAX_INTERVALS + " intervals.");
    }
    double h = grid.spacing(0);
    LinearOperator d = withSineEigenvectors(intervals, k -> eigenvalue(k, intervals));
    LinearOperator hessian =
        withSineEigenvectors(intervals, k -> 2 * h * Math.pow(eigenvalue(k, intervals), 2));
    double[] flux =
        grid.sample(
            x ->
                Math.sin(40 * x)
                    + IntStream.rangeClosed(1, 15).mapToDouble(i -> Math.sin(i * x)).sum());
    Objective.Code code =
        (a, g) -> {
          double[] misfit = d.apply(a);
          Vectors.addScaled(-1, flux, misfit);
          d.apply(misfit, g);
          Vectors.scale(2 * h, g, g);
          return h * Vectors.dot(misfit, misfit);
        };
    return new CodedObjective(grid.size(), code).withHessian(a -> hessian);
  }

  /** (sinh((N − 1)μ) / sinh(Nμ) − 1) / h with cosh μ = 2 − cos kh, in decaying exponentials. */
  private static double eigenvalue(int k, int intervals) {
    double h = Math.PI / intervals;
    double cosh = 2 - Math.cos(k * h);
    double mu = Math.log(cosh + Math.sqrt(cosh * cosh - 1));
    double ratio =
        Math.exp(-mu) * Math.expm1(-2 * (intervals - 1) * mu) / Math.expm1(-2 * intervals * mu);
    return (ratio - 1) / h;
  }

  /** The matrix with these eigenvalues; 2 sin ki sin kj = cos k(i − j) − cos k(i + j). */
  private static LinearOperator withSineEigenvectors(
      int intervals, IntToDoubleFunction eigenvalue) {
    double[] values = IntStream.range(1, intervals).mapToDouble(eigenvalue).toArray();
    double[] sums = new double[2 * intervals];
    Arrays.setAll(
        sums,
        lag ->
            IntStream.range(1, intervals)
                    .mapToDouble(k -> values[k - 1] * Math.cos(Math.PI * k * lag / intervals))
                    .sum()
                / intervals);
    int n = intervals - 1;
    DMatrixRMaj matrix = new DMatrixRMaj(n, n);
    Arrays.setAll(matrix.data, at -> sums[Math.abs(at / n - at % n)] - sums[at / n + at % n + 2]);
    return LinearOperator.of(matrix);
  }
}

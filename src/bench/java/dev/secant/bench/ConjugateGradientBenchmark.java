package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.run.Result;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Conjugate gradients against SciPy's cg, on the 5-point Laplacian with a million rows. Our time is
 * that of the whole sentence, with its copy of the matrix and its checks.
 */
public final class ConjugateGradientBenchmark {
  private static final int SIDE = 1000;

  private ConjugateGradientBenchmark() {}

  /** Takes the relative tolerance, by default 1e-2. */
  public static void main(String[] arguments) {
    double tolerance = arguments.length > 0 ? Double.parseDouble(arguments[0]) : 1e-2;
    DMatrixSparseCSC matrix = laplacian();
    double[] b = new double[SIDE * SIDE];
    Arrays.setAll(b, i -> Math.sin((double) i * i));
    double[][] times =
        Bench.alternate(
            3,
            () -> Bench.seconds(() -> ours(matrix, b, tolerance)),
            () -> {
              double[] peer = Bench.python("cg_peer.py", "" + SIDE, "" + tolerance);
              Bench.print(
                  "  SciPy: %.2f s, %.0f iterations, relative residual %.3g",
                  peer[0], peer[1], peer[2]);
              return peer[0];
            });
    Bench.ratio("CG on 1e6 rows against SciPy's cg", "s", times[0], times[1], 2);
  }

  private static void ours(DMatrixSparseCSC matrix, double[] b, double tolerance) {
    Result result =
        solve(matrix, b).with(conjugateGradient()).until(relativeResidual(tolerance)).run();
    Bench.print(
        "  Secant: %.2f s after the copy, %d iterations, %s",
        result.seconds(), result.iterations(), result.message());
  }

  private static DMatrixSparseCSC laplacian() {
    int size = SIDE * SIDE;
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(size, size, 5 * size);
    for (int column = 0; column < size; column++) {
      for (int row : new int[] {column - SIDE, column - 1, column, column + 1, column + SIDE}) {
        if (row >= 0
            && row < size
            && (row / SIDE == column / SIDE || row % SIDE == column % SIDE)) {
          matrix.nz_rows[matrix.nz_length] = row;
          matrix.nz_values[matrix.nz_length++] = row == column ? 4 : -1;
        }
      }
      matrix.col_idx[column + 1] = matrix.nz_length;
    }
    matrix.indicesSorted = true;
    return matrix;
  }
}

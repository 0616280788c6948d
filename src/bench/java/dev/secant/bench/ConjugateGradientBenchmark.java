package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther;
import dev.secant.run.Stop;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;

/**
 * Conjugate gradients against SciPy's cg, on the 5-point Laplacian with a million rows. Our time is
 * that of the whole sentence, with its copy of the matrix and its checks. In the natural order it
 * is stored by diagonals; with the nodes shuffled locally, as in an unstructured mesh, by rows.
 */
public final class ConjugateGradientBenchmark {
  private static final int SIDE = 1000;
  private static final double TOLERANCE = 1e-2;

  private ConjugateGradientBenchmark() {}

  /** Takes "diagonals" or "rows" for one of the two matrices, and then the number of rounds. */
  public static void main(String[] arguments) {
    SciPy.printKernel();
    for (String form :
        arguments.length > 0 ? List.of(arguments[0]) : List.of("diagonals", "rows")) {
      race(form, arguments.length > 1 ? Integer.parseInt(arguments[1]) : 1);
    }
  }

  private static void race(String form, int rounds) {
    int stride = form.equals("rows") ? 37 : 1;
    DoubleSupplier sciPy =
        () -> {
          double[] peer = SciPy.fastest("cg_peer.py", "" + SIDE, "" + TOLERANCE, "" + stride);
          Bench.print("  SciPy: %.0f iterations, relative residual %.3g", peer[1], peer[2]);
          return peer[0];
        };
    Solves.race("CG on 1e6 rows by " + form, rounds, () -> ours(stride), sciPy, 2);
  }

  private static DoubleSupplier ours(int stride) {
    DMatrixSparseCSC matrix = laplacian(stride);
    double[] b = new double[SIDE * SIDE];
    for (int node = 0; node < b.length; node++) {
      b[number(node, stride)] = Math.sin((double) node * node);
    }
    Stop stop = relativeResidual(TOLERANCE);
    return Bench.timed(
        () -> Bench.converged(solve(matrix, b).with(conjugateGradient()).until(stop).run()));
  }

  /** A stride other than 1 shuffles each run of 64 nodes. */
  private static int number(int node, int stride) {
    return node - node % 64 + node % 64 * stride % 64;
  }

  private static DMatrixSparseCSC laplacian(int stride) {
    DMatrixSparseCSC natural = GriewankSchlenkrichWalther.poisson(SIDE);
    var entries = new DMatrixSparseTriplet(natural.numRows, natural.numCols, natural.nz_length);
    for (int column = 0; column < natural.numCols; column++) {
      for (int k = natural.col_idx[column]; k < natural.col_idx[column + 1]; k++) {
        entries.addItem(
            number(natural.nz_rows[k], stride), number(column, stride), natural.nz_values[k]);
      }
    }
    return DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
  }
}

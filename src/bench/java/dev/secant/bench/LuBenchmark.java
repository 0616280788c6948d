package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.DirectSolver;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The default solve of an unsymmetric system against SciPy's SuperLU. Our time is that of the whole
 * sentence, with its refinement and its error bound; the peer factorises and solves once.
 */
public final class LuBenchmark {
  private LuBenchmark() {}

  /** Takes Matrix Market files; "2D" and "3D", the default, are convection-diffusion problems. */
  public static void main(String[] arguments) throws IOException {
    SciPy.printKernel();
    for (String name : arguments.length > 0 ? arguments : new String[] {"2D", "3D"}) {
      race(name);
    }
  }

  private static DMatrixSparseCSC matrix(String name) {
    return switch (name) {
      case "2D" -> convectionDiffusion(300, 2);
      case "3D" -> convectionDiffusion(24, 3);
      default -> readMatrix(name);
    };
  }

  /** The right side for which the solution is all ones. */
  private static double[] rightSide(DMatrixSparseCSC matrix) {
    double[] ones = new double[matrix.numCols];
    Arrays.fill(ones, 1);
    return LinearOperator.of(matrix).apply(ones);
  }

  private static DoubleSupplier ours(DMatrixSparseCSC matrix) {
    double[] b = rightSide(matrix);
    return Bench.timed(() -> Bench.converged(solve(matrix, b).run()));
  }

  private static void race(String name) throws IOException {
    DMatrixSparseCSC matrix = matrix(name);
    double[] b = rightSide(matrix);
    Path file = Files.createTempFile("lu", ".mtx");
    try {
      write(matrix, file);
      double[] peer = new double[3];
      DoubleSupplier superLu =
          () -> {
            String[] command = SciPy.command(1, "superlu_peer.py", file.toString());
            System.arraycopy(Bench.numbers(command), 0, peer, 0, peer.length);
            return peer[0];
          };
      Solves.race("LU of " + name + " against SuperLU", 2, () -> ours(matrix(name)), superLu, 1);
      double error =
          Arrays.stream(solve(matrix, b).run().x()).map(x -> Math.abs(x - 1)).max().orElseThrow();
      Bench.print(
          "  error %.1e against %.1e; entries of the factors %d against %.0f",
          error, peer[1], DirectSolver.general().analyze(matrix).entries(), peer[2]);
    } finally {
      Files.delete(file);
    }
  }

  /** Central differences on a box, with a cell Péclet number of 1/2 along each axis. */
  private static DMatrixSparseCSC convectionDiffusion(int side, int dimensions) {
    int size = (int) Math.pow(side, dimensions);
    SparseBuilder builder = new SparseBuilder(size, size);
    for (int node = 0; node < size; node++) {
      builder.add(node, node, 2 * dimensions);
      for (int stride = 1; stride < size; stride *= side) {
        if (node / stride % side > 0) {
          builder.add(node, node - stride, -1.5);
          builder.add(node - stride, node, -0.5);
        }
      }
    }
    return builder.build();
  }

  private static void write(DMatrixSparseCSC matrix, Path file) throws IOException {
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      out.println("%%MatrixMarket matrix coordinate real general");
      out.println(matrix.numRows + " " + matrix.numCols + " " + matrix.nz_length);
      matrix
          .createCoordinateIterator()
          .forEachRemaining(e -> out.println((e.row + 1) + " " + (e.col + 1) + " " + e.value));
    }
  }
}

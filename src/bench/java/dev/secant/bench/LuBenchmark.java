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
      race(
          name,
          switch (name) {
            case "2D" -> convectionDiffusion(300, 2);
            case "3D" -> convectionDiffusion(24, 3);
            default -> readMatrix(name);
          });
    }
  }

  private static void race(String name, DMatrixSparseCSC matrix) throws IOException {
    double[] ones = new double[matrix.numCols];
    Arrays.fill(ones, 1);
    double[] b = LinearOperator.of(matrix).apply(ones);
    Path file = Files.createTempFile("lu", ".mtx");
    try {
      write(matrix, file);
      Bench.warmUp(() -> solve(matrix, b).run());
      double[] peer = new double[3];
      double[][] times =
          Bench.alternate(
              3,
              () -> Bench.seconds(() -> solve(matrix, b).run()),
              () -> {
                String[] command = SciPy.command(1, "superlu_peer.py", file.toString());
                System.arraycopy(Bench.numbers(command), 0, peer, 0, peer.length);
                return peer[0];
              });
      double error =
          Arrays.stream(solve(matrix, b).run().x()).map(x -> Math.abs(x - 1)).max().orElseThrow();
      Bench.print(
          "  error %.1e against %.1e; entries of the factors %d against %.0f",
          error, peer[1], DirectSolver.general().analyze(matrix).entries(), peer[2]);
      Bench.ratio("LU of " + name + " against SuperLU", "s", times[0], times[1], 1);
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

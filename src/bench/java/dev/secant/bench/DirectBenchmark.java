package dev.secant.bench;

import static dev.secant.Secant.direct;
import static dev.secant.Secant.solve;

import dev.secant.linalg.internal.sparse.SparseCholesky;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.ejml.data.DMatrixSparseCSC;

/**
 * {@code direct()} against CHOLMOD: ordering, factors and one solve with a right side of ones. Our
 * time is that of the whole sentence, which also refines the solution and bounds its error.
 */
public final class DirectBenchmark {
  private DirectBenchmark() {}

  /** Takes "triangles" or "cube" for one of the two matrices, and then the number of rounds. */
  public static void main(String[] arguments) throws IOException {
    int rounds = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 1;
    String program =
        Bench.compile("cc", "cholmod_peer.c", "-I/usr/include/suitesparse", "-lcholmod");
    for (String name :
        arguments.length > 0 ? List.of(arguments[0]) : List.of("triangles", "cube")) {
      race(name, program, rounds);
    }
  }

  private static void race(String name, String program, int rounds) throws IOException {
    DMatrixSparseCSC matrix = Laplacians.named(name);
    Path file = Laplacians.write(matrix, Path.of("target", "peers", name + ".mtx"));
    long entries = SparseCholesky.analyze(matrix, () -> {}).cost().entries();
    Solves.Workload ours = () -> ours(Laplacians.named(name));
    Solves.race(
        name + " against CHOLMOD", rounds, ours, () -> peer(program, file, entries), 1, 1, 1);
  }

  private static DoubleSupplier ours(DMatrixSparseCSC matrix) {
    double[] ones = new double[matrix.numRows];
    Arrays.fill(ones, 1);
    return Bench.timed(() -> Bench.converged(solve(matrix, ones).with(direct()).run()));
  }

  /** Unless it is limited, CHOLMOD starts four OpenMP threads, which slows it on two cores. */
  private static double peer(String program, Path file, long ourEntries) {
    double[] numbers = Bench.numbers("env", "OMP_THREAD_LIMIT=1", program, file.toString());
    Bench.print(
        "  CHOLMOD: %.2f s analysis, %.2f s factors, %.0f entries; ours has %.2f times as many",
        numbers[0], numbers[1], numbers[3], ourEntries / numbers[3]);
    return numbers[0] + numbers[1] + numbers[2];
  }
}

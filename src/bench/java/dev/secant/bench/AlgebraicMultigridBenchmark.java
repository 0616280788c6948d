package dev.secant.bench;

import static dev.secant.Secant.conjugateGradient;
import static dev.secant.Secant.relativeResidual;
import static dev.secant.Secant.solve;

import dev.secant.method.krylov.Preconditioner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Conjugate gradients with algebraic multigrid against the faster of PETSc's GAMG and hypre on two
 * ranks, to a relative residual of 1e-8 with a right side of ones. Both sides include their set-up.
 */
public final class AlgebraicMultigridBenchmark {
  private AlgebraicMultigridBenchmark() {}

  /** Takes "triangles" or "cube" for one of the two matrices, and then the number of rounds. */
  public static void main(String[] arguments) throws IOException {
    for (String name :
        arguments.length > 0 ? List.of(arguments[0]) : List.of("triangles", "cube")) {
      race(name, arguments.length > 1 ? Integer.parseInt(arguments[1]) : 2);
    }
  }

  private static void race(String name, int rounds) throws IOException {
    DMatrixSparseCSC matrix = Laplacians.named(name);
    String program = Petsc.compile("petsc_amg.c", "-I/usr/include/suitesparse", "-lcholmod");
    Path file = Laplacians.write(matrix, Path.of("target", "peers", name + ".mtx"));
    Solves.race(
        name + " against PETSc's faster",
        rounds,
        () -> ours(Laplacians.named(name)),
        () -> Math.min(peer(program, file, "gamg"), peer(program, file, "hypre")),
        1,
        1,
        1);
  }

  private static DoubleSupplier ours(DMatrixSparseCSC matrix) {
    double[] ones = new double[matrix.numRows];
    Arrays.fill(ones, 1);
    return Bench.timed(
        () ->
            Bench.converged(
                solve(matrix, ones)
                    .with(
                        conjugateGradient()
                            .preconditioner(Preconditioner.algebraicMultigrid(matrix)))
                    .until(relativeResidual(1e-8))
                    .run()));
  }

  private static double peer(String program, Path file, String type) {
    double[] numbers = Bench.numbers(Petsc.onTwoRanks(program, file.toString(), "-pc_type", type));
    if (numbers[2] <= 0) {
      throw new IllegalStateException("PETSc's " + type + " did not converge.");
    }
    Bench.print("  %s: %.3f s, %.0f iterations", type, numbers[0], numbers[1]);
    return numbers[0];
  }
}

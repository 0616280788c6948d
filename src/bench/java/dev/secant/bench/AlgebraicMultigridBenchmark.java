package dev.secant.bench;

import static dev.secant.Secant.conjugateGradient;
import static dev.secant.Secant.relativeResidual;
import static dev.secant.Secant.solve;

import dev.secant.method.krylov.Preconditioner;
import dev.secant.run.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Conjugate gradients with algebraic multigrid against the faster of PETSc's GAMG and hypre on two
 * ranks, to a relative residual of 1e-8 with a right side of ones. Both sides include their set-up.
 */
public final class AlgebraicMultigridBenchmark {
  private static final String FIRST_SOLVE = "first";

  private AlgebraicMultigridBenchmark() {}

  /** Takes "triangles" or "cube" for one of the two matrices, and then the number of rounds. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length > 1 && arguments[1].equals(FIRST_SOLVE)) {
      Bench.print("%.4f", ours(Laplacians.named(arguments[0])));
      return;
    }
    for (String name :
        arguments.length > 0 ? List.of(arguments[0]) : List.of("triangles", "cube")) {
      race(name, arguments.length > 1 ? Integer.parseInt(arguments[1]) : 3);
    }
  }

  private static void race(String name, int rounds) throws IOException {
    DMatrixSparseCSC matrix = Laplacians.named(name);
    String program = Petsc.compile("petsc_amg.c", "-I/usr/include/suitesparse", "-lcholmod");
    Path file = Laplacians.write(matrix, Path.of("target", "peers", name + ".mtx"));
    Bench.warmUp(() -> solved(matrix));
    double[][] times =
        Bench.alternate(
            rounds,
            () -> Math.min(peer(program, file, "gamg"), peer(program, file, "hypre")),
            () -> ours(matrix),
            () -> Bench.inNewJvm(AlgebraicMultigridBenchmark.class, name, FIRST_SOLVE));
    Bench.ratio(name + ", warm, against PETSc's faster", "s", times[1], times[0], 1);
    Bench.ratio(name + ", first solve, against PETSc's faster", "s", times[2], times[0], 1);
  }

  private static Result solved(DMatrixSparseCSC matrix) {
    double[] ones = new double[matrix.numRows];
    Arrays.fill(ones, 1);
    return solve(matrix, ones)
        .with(conjugateGradient().preconditioner(Preconditioner.algebraicMultigrid(matrix)))
        .until(relativeResidual(1e-8))
        .run();
  }

  private static double ours(DMatrixSparseCSC matrix) {
    long began = System.nanoTime();
    Result result = solved(matrix);
    double seconds = 1e-9 * (System.nanoTime() - began);
    if (!result.converged()) {
      throw new IllegalStateException(result.message());
    }
    Bench.print(
        "  Secant: %.3f s, of which %.3f s in %d iterations",
        seconds, result.seconds(), result.iterations());
    return seconds;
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

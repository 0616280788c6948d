package dev.secant.method.krylov;

import static dev.secant.Secant.conjugateGradient;
import static dev.secant.Secant.readMatrix;
import static dev.secant.Secant.relativeResidual;
import static dev.secant.Secant.solve;
import static dev.secant.linalg.internal.multigrid.ModelMatrices.differences;
import static dev.secant.linalg.internal.multigrid.ModelMatrices.mapped;
import static dev.secant.method.krylov.Preconditioner.algebraicMultigrid;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.multigrid.ModelMatrices;
import dev.secant.run.Result;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultigridPreconditionerTest {
  private static final DMatrixSparseCSC LAPLACIAN = differences(30, 1, 1);

  /** Solves for x = 1, and returns the iterations. */
  private static int iterations(DMatrix matrix, Preconditioner preconditioner, double error) {
    double[] ones = new double[matrix.getNumRows()];
    Arrays.fill(ones, 1);
    Result result =
        solve(matrix, LinearOperator.of(matrix).apply(ones))
            .with(conjugateGradient().preconditioner(preconditioner))
            .until(relativeResidual(1e-13))
            .run();
    assertTrue(result.converged(), result.message());
    assertArrayEquals(ones, result.x(), error);
    return result.iterations();
  }

  @ParameterizedTest
  @ValueSource(strings = {"494_bus", "bcsstk13"})
  void realMatricesTakeFarFewerIterationsThanWithJacobi(String name) {
    Path file = Path.of("..", "shared", "data", "matrices", name + ".mtx.gz");
    assumeTrue(Files.exists(file), "The test matrices are absent.");
    DMatrix matrix = readMatrix(file);
    assertAtMost(
        iterations(matrix, Preconditioner.jacobi(matrix), 1e-4),
        3 * iterations(matrix, algebraicMultigrid(matrix), 1e-5));
  }

  @Test
  void takesRigidBodyModesAndDenseMatrices() {
    DMatrix plate = ModelMatrices.clamped(ModelMatrices.elasticity(30), 60);
    assertAtMost(
        35, iterations(plate, algebraicMultigrid(plate, ModelMatrices.rigidBodyModes(30)), 1e-9));
    DMatrix dense = new DMatrixRMaj(new double[][] {{4, 1, 0}, {1, 3, 1}, {0, 1, 2}});
    assertEquals(1, iterations(dense, algebraicMultigrid(dense), 1e-14));
  }

  @Test
  void isAValueThatThreadsCanShareAndClustersReceive() throws Exception {
    DMatrixSparseCSC matrix = LAPLACIAN.copy();
    Preconditioner preconditioner = algebraicMultigrid(matrix);
    assertEquals("algebraic multigrid preconditioner of size 900", preconditioner.toString());
    double[] r = new Random(1).doubles(900).toArray();
    double[] expected = preconditioner.apply(r);
    Arrays.fill(matrix.nz_values, 7);
    assertTrue(
        IntStream.range(0, 200)
            .parallel()
            .mapToObj(i -> preconditioner.apply(r))
            .allMatch(z -> Arrays.equals(z, expected)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(preconditioner);
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertArrayEquals(expected, ((Preconditioner) in.readObject()).apply(r));
    }
  }

  @Test
  void refusesBadInputWithItsCause() {
    assertRefused("3 × 2", () -> algebraicMultigrid(new DMatrixRMaj(3, 2)));
    assertRefused(
        "entry (1, 0) is -1.0 and entry (0, 1) is 0.0",
        () -> algebraicMultigrid(mapped(LAPLACIAN, (i, j, a) -> i < j ? 0 : a)));
    assertRefused(
        "entry (7, 7) is NaN",
        () ->
            algebraicMultigrid(mapped(LAPLACIAN, (i, j, a) -> i == 7 && j == 7 ? Double.NaN : a)));
    assertRefused("Negate", () -> algebraicMultigrid(mapped(LAPLACIAN, (i, j, a) -> -a)));
    assertRefused("900", () -> algebraicMultigrid(LAPLACIAN, new double[3]));
    assertRefused("is zero", () -> algebraicMultigrid(LAPLACIAN, new double[900]));
  }

  @Test
  void anInterruptEndsTheSetUp() {
    Thread.currentThread().interrupt();
    try {
      assertThrows(CancellationException.class, () -> algebraicMultigrid(LAPLACIAN));
    } finally {
      Thread.interrupted();
    }
  }

  private static void assertAtMost(double limit, double value, String... name) {
    assertTrue(value <= limit, () -> String.join("", name) + " " + value + " exceeds " + limit);
  }

  private static void assertRefused(String cause, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(cause), message);
  }
}

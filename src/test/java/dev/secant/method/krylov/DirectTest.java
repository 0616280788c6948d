package dev.secant.method.krylov;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.secant.linalg.Factorization;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.DirectSolver;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.method.krylov.internal.AffordableDirect;
import dev.secant.method.krylov.internal.DirectStepper.TooCostly;
import dev.secant.method.krylov.internal.IterativeChoice;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.view.internal.Displays;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.RandomMatrices_DSCC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectTest {
  private static double[] ones(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return ones;
  }

  /** Central differences for −Δu + 2c·uₓ on a square; without walls, its rows sum to zero. */
  private static DMatrixSparseCSC convection(int side, double c, boolean walls) {
    SparseBuilder builder = new SparseBuilder(side * side, side * side);
    for (int i = 0; i < side * side; i++) {
      for (int[] move : new int[][] {{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
        int x = i % side + move[0];
        int y = i / side + move[1];
        boolean inside = Math.min(x, y) >= 0 && Math.max(x, y) < side;
        builder.add(i, i, inside || walls ? 1 - c * move[0] : 0);
        if (inside) {
          builder.add(i, x + side * y, c * move[0] - 1);
        }
      }
    }
    return builder.build();
  }

  private static DMatrixSparseCSC read(String name) {
    Path file = Path.of("..", "shared", "data", "matrices", name + ".mtx.gz");
    assumeTrue(Files.exists(file), "The test matrices are absent.");
    return readMatrix(file);
  }

  @Test
  void realMatricesAreSolvedWithinTheirErrorBounds() {
    for (String name :
        "494_bus adder_dcop_05 bayer10 bcsstk13 cresc132_kkt hangGlider_2 watt_2 west0479"
            .split(" ", -1)) {
      DMatrixSparseCSC matrix = read(name);
      double[] x = ones(matrix.numCols);
      Result result = solve(matrix, LinearOperator.of(matrix).apply(x)).run();
      assertTrue(result.converged(), name + result);
      assertArrayEquals(
          x, result.x(), Math.min(4e-7, 3 * result.readings().get(0).measure()), name);
    }
    assertEquals(
        Optional.of(new Factorization.Inertia(2660, 2654)),
        factorize(read("cresc132_kkt")).inertia());
    DMatrixSparseCSC wide = read("lp_e226");
    for (DMatrixSparseCSC matrix : List.of(wide, CommonOps_DSCC.transpose(wide, null, null))) {
      DMatrixRMaj inverse = Matrices.pseudoinverse(new DMatrixRMaj(matrix));
      double[] b = ones(matrix.numRows);
      assertArrayEquals(LinearOperator.of(inverse).apply(b), solve(matrix, b).run().x(), 1e-8);
    }
  }

  @Test
  void anyShapeAndRankGivesThePseudoinverseOfEjml() {
    Random random = new Random(1);
    for (int trial = 0; trial < 150; trial++) {
      int rows = 1 + random.nextInt(40);
      int columns = trial % 2 == 0 ? rows : 1 + random.nextInt(40);
      int entries = Math.min(rows * columns, random.nextInt(3 * (rows + columns)));
      DMatrixSparseCSC matrix = RandomMatrices_DSCC.rectangle(rows, columns, entries, random);
      Arrays.setAll(matrix.nz_values, k -> Math.signum(matrix.nz_values[k]));
      double[] b = Matrices.normal(rows, random);
      var svd = DecompositionFactory_DDRM.svd(true, true, true);
      assertTrue(svd.decompose(new DMatrixRMaj(matrix)));
      double[] weights = LinearOperator.of(svd.getU(null, true)).apply(b);
      double[] values = svd.getSingularValues();
      Arrays.setAll(weights, k -> values[k] > 1e-11 ? weights[k] / values[k] : 0);
      double[] expected = LinearOperator.of(svd.getV(null, false)).apply(weights);
      assertArrayEquals(expected, factorize(matrix).solve(b), 1e-7, "trial " + trial);
    }
  }

  @Test
  void strongConvectionNeedsPivotingAndGivesTheSameBitsOnAnyThreads() {
    for (double c : new double[] {0.3, 5, 300}) {
      DMatrixSparseCSC matrix = convection(70, c, true);
      double[] x = Matrices.normal(matrix.numCols, new Random(2));
      var sentence = solve(matrix, LinearOperator.of(matrix).apply(x));
      Result result = sentence.threads(1).run();
      assertTrue(result.converged(), result::toString);
      assertArrayEquals(x, result.x(), 1e-10);
      assertArrayEquals(result.x(), sentence.threads(3).run().x());
    }
  }

  @Test
  void aSolverKeepsItsAnalysisAndSolvesWithTheTranspose() {
    DirectSolver solver = DirectSolver.general();
    var cost = solver.analyze(convection(12, 0.2, true));
    DMatrixSparseCSC matrix = convection(12, 0.6, true);
    assertTrue(solver.factorize(matrix, () -> {}));
    assertSame(cost, solver.cost());
    double[] expected = Matrices.normal(144, new Random(3));
    double[] x = new double[144];
    solver.solveTransposed(LinearOperator.of(matrix).transposed().apply(expected), x);
    assertArrayEquals(expected, x, 1e-12);
  }

  @Test
  void singularSystemsAreCalledThat() {
    // With convection the left null vector decays exponentially, which hides it from Heath's rule.
    for (double c : new double[] {0, 0.8}) {
      DMatrixSparseCSC matrix = convection(30, c, false);
      double[] x = Matrices.normal(900, new Random(4));
      double mean = Arrays.stream(x).average().orElseThrow();
      Arrays.setAll(x, i -> x[i] - mean);
      double[] b = LinearOperator.of(matrix).apply(x);
      Result result = solve(matrix, b).run();
      assertTrue(
          result.converged() && result.notes().toString().contains("singular, of rank 899"),
          result::toString);
      assertArrayEquals(x, result.x(), 1e-9);
      Arrays.setAll(b, i -> b[i] + 1e-6);
      assertEquals(Status.STALLED, solve(matrix, b).run().status());
    }
    var thirds = new DMatrixRMaj(new double[][] {{.1, .2, .3}, {.4, .5, .6}, {.7, .8, .9}});
    assertEquals(1 / Math.sqrt(6), solve(thirds, new double[] {1, 0, 0}).run().value(), 1e-12);
    assertEquals(2, factorize(thirds).rank());
    assertTrue(solve(new DMatrixRMaj(2, 2), new double[2]).run().converged());
  }

  @Test
  void aLineThroughTimestampsAndAMeanOfZero() {
    DMatrixRMaj line = new DMatrixRMaj(10, 2);
    Arrays.setAll(line.data, k -> k % 2 == 0 ? 1 : 1.7e9 + 30 * (k - 1));
    Result fitted = solve(line, new double[] {5, 6, 7, 8, 9, 10, 11, 12, 13, 14}).run();
    assertTrue(fitted.converged());
    assertEquals(1.0 / 60, fitted.x()[1], 1e-15);
    Result mean = solve(new DMatrixRMaj(new double[] {1, 1}), new double[] {1, -1}).run();
    assertTrue(mean.converged() && Math.abs(mean.x()[0]) < 1e-16, mean::toString);
  }

  @Test
  void matricesTooCostlyToFactoriseHaveIterativeMethodsThatIgnoreUnits() {
    Random random = new Random(5);
    double[] units = random.doubles(900, -6, 6).map(power -> Math.pow(10, power)).toArray();
    DMatrixSparseCSC definite = convection(30, 0, true);
    DMatrixSparseCSC negative = convection(30, 0, true);
    DMatrixSparseCSC general = convection(30, 0.3, true);
    CommonOps_DSCC.changeSign(definite, negative);
    CommonOps_DSCC.multRows(units, 0, general);
    for (DMatrixSparseCSC matrix : List.of(definite, negative, general)) {
      double[] x = Matrices.normal(900, random);
      double[] b = LinearOperator.of(matrix).apply(x);
      assertTrue(
          solve(matrix, b)
              .with(new AffordableDirect(1e3))
              .run()
              .detail(TooCostly.class)
              .isPresent());
      var choice = IterativeChoice.preconditioned(LinearSystem.of(matrix, b), matrix, true);
      LinearSolver method = matrix == definite ? choice.symmetric() : choice.general();
      Result result = solve(matrix, b).with(method).run();
      assertTrue(result.converged() && result.iterations() < 40, result::toString);
      assertArrayEquals(x, result.x(), 1e-8);
    }
  }

  @Test
  void namedStopsBudgetsAndCheckpointsKeepWorking(@TempDir Path folder) {
    var sentence = solve(convection(10, 0, true), ones(100));
    assertEquals("CG", sentence.until(relativeEnergyError(1e-3)).run().method());
    assertTrue(sentence.until(relativeResidual(1e-12)).run().converged());
    assertTrue(sentence.until(relativeGradient(1e-12)).run().converged());
    assertTrue(sentence.until(iterations(500)).run().converged());
    var iterative = sentence.with(conjugateGradient());
    assertTrue(iterative.until(iterations(500)).run().converged());
    Path file = folder.resolve("run.checkpoint");
    Result begun = iterative.until(relativeResidual(1e-8), iterations(3)).checkpoint(file).run();
    assertEquals(Status.ITERATION_LIMIT, begun.status());
    Result resumed = sentence.checkpoint(file).run();
    assertTrue(resumed.converged() && resumed.iterations() == 4, resumed::toString);
  }

  @Test
  void repeatedEntriesAddUpEverywhere() {
    DMatrixSparseTriplet matrix = new DMatrixSparseTriplet(1, 1, 2);
    matrix.addItem(0, 0, 10);
    matrix.addItem(0, 0, 22);
    double[] b = {64};
    assertArrayEquals(new double[] {32}, LinearSystem.of(matrix, b).diagonal().orElseThrow());
    assertArrayEquals(new double[] {2}, Preconditioner.jacobi(matrix).apply(b), 1e-15);
    assertArrayEquals(new double[] {2}, factorize(matrix).solve(b));
    assertTrue(Displays.of(matrix).orElseThrow().get("text/plain").contains("32"));
  }

  @Test
  void factorsDescribeThemselvesAndRefuseBadInput() {
    Factorization factors = factorize(CommonOps_DDRM.diag(-1, -1e9));
    assertEquals("Cholesky", factors.method());
    assertEquals(1, factors.conditionEstimate(), 1e-12);
    assertTrue(Displays.of(factors).orElseThrow().get("text/plain").contains("2 negative"));
    assertThrows(IllegalArgumentException.class, () -> factors.solve(new double[3]));
    DMatrixRMaj bad = CommonOps_DDRM.diag(1, Double.NaN);
    assertThrows(IllegalArgumentException.class, () -> factorize(bad));
    assertTrue(solve(bad, ones(2)).run().message().contains("A[1, 1] = NaN"));
    Thread.currentThread().interrupt();
    try {
      assertThrows(CancellationException.class, () -> factorize(convection(9, 0.5, true)));
    } finally {
      Thread.interrupted();
    }
  }
}

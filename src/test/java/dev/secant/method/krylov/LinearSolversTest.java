package dev.secant.method.krylov;

import static dev.secant.method.krylov.Matrices.*;
import static dev.secant.run.internal.Rules.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.LinearSolving;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.internal.ChiSquared;
import dev.secant.method.krylov.internal.EnergyEstimate;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class LinearSolversTest {
  private static final ConjugateGradient CG = ConjugateGradient.standard();
  private static final List<LinearSolver> ALL =
      List.of(
          CG,
          CG.reorthogonalized(),
          ConjugateGradient.cgls(),
          ConjugateGradient.cgls().reorthogonalized(),
          Lsqr.standard(),
          Lsqr.standard().reorthogonalized());

  private static LinearSolving solve(DMatrixRMaj matrix, double... b) {
    return LinearSolving.of(LinearSystem.of(matrix, b));
  }

  @Test
  void theIdentityTakesNoStepOrOne() {
    for (LinearSolver method : ALL) {
      Result zero = solve(CommonOps_DDRM.identity(3), 0, 0, 0).with(method).run();
      assertTrue(zero.converged() && zero.iterations() == 0, zero::toString);
      Result one = solve(CommonOps_DDRM.identity(3), 1, 1, 1).with(method).run();
      assertTrue(one.converged() && one.iterations() == 1, one::toString);
    }
    Result exact = solve(CommonOps_DDRM.identity(3), 1, 1, 1).until(residualNorm(0)).run();
    assertTrue(exact.converged() && exact.iterations() == 1);
  }

  @Property(tries = 60, seed = "2")
  void everyMethodFindsTheShortestLeastSquaresSolution(@ForAll long seed) {
    Random random = new Random(seed);
    int rows = 1 + random.nextInt(12);
    int columns = 1 + random.nextInt(12);
    DMatrixRMaj matrix =
        rows == columns && rows > 1
            ? positive(rows, 1, 30, random)
            : RandomMatrices_DDRM.rectangle(rows, columns, rows == columns ? 1 : -1, 2, random);
    double[] b = normal(rows, random);
    double scale = new double[] {1, 1e-200, 1e200}[random.nextInt(3)];
    double[] scaled = Arrays.stream(b).map(entry -> scale * entry).toArray();
    for (LinearSolver method : ALL) {
      Result result = solve(matrix, scaled).with(method).run();
      assertTrue(result.converged(), result::toString);
      double[] x = Arrays.stream(result.x()).map(entry -> entry / scale).toArray();
      assertArrayEquals(solution(matrix, b), x, 1e-6, result::toString);
      // Left to run on, a method must neither diverge nor loop for ever.
      Result onward = solve(matrix, b).with(method).until(targetValue(-1)).run();
      assertArrayEquals(solution(matrix, b), onward.x(), 1e-9, onward::toString);
    }
  }

  @Test
  void preconditionedLeastSquaresMethodsShareTheirIterates() {
    Random random = new Random(3);
    DMatrixRMaj matrix = RandomMatrices_DDRM.rectangle(20, 8, -1, 1, random);
    LinearOperator inverse = LinearOperator.of(positive(8, 1, 9, random));
    LinearSolving sentence = solve(matrix, normal(20, random)).until(iterations(5));
    Result expected = sentence.with(CG.preconditioner(inverse)).run();
    for (LinearSolver method :
        List.of(
            ConjugateGradient.cgls().preconditioner(inverse),
            Lsqr.standard().preconditioner(inverse),
            Lsqr.standard().preconditioner(inverse).reorthogonalized())) {
      Result result = sentence.with(method).run();
      for (String column : List.of("value", "gradientNorm", "energyError")) {
        assertArrayEquals(expected.history().column(column), result.history().column(column), 1e-9);
      }
    }
  }

  @Test
  void theEnergyEstimateIsTheDropOverTheDelay() {
    Random random = new Random(4);
    DMatrixRMaj matrix = positive(30, 1, 100, random);
    double[] b = normal(30, random);
    double[] exact = solution(matrix, b);
    List<Double> squares = new ArrayList<>();
    Result result =
        solve(matrix, b)
            .with(CG.delay(3))
            .until(recorded(EnergyEstimate.RELATIVE, 1e-3))
            .observe(
                at -> {
                  double[] error = at.x();
                  Vectors.addScaled(-1, exact, error);
                  squares.add(Vectors.dot(error, LinearOperator.of(matrix).apply(error)));
                })
            .run();
    double[] estimates = result.history().column("energyError");
    for (int k = 3; k < estimates.length; k++) {
      assertEquals(1, (squares.get(k - 3) - squares.get(k)) / Math.pow(estimates[k], 2), 1e-6);
    }
    assertTrue(result.converged() && squares.get(result.iterations()) < 1e-6 * squares.get(0));
  }

  @Test
  void chiSquaredMatchesTablesAndClosedForms() {
    assertEquals(6.95e-6, ChiSquared.probability(50, 100), 5e-9);
    assertEquals(0.001, ChiSquared.probability(61.918, 100), 1e-7);
    assertEquals(0.95, ChiSquared.probability(3.841458821, 1), 1e-9);
    assertEquals(1 - Math.exp(-15), ChiSquared.probability(30, 2), 1e-13);
    assertEquals(0.5, ChiSquared.probability(1e6 - 2.0 / 3, 1_000_000), 1e-6);
  }

  @Test
  void choosesByShapeAndSymmetry() {
    for (double[][] rows :
        new double[][][] {
          {{4, 1}, {1, 30}}, {{1, 2}, {2, -1}}, {{1, 2}, {0, 1}}, {{1, 2, 3}, {0, 1, 1}}
        }) {
      DMatrixRMaj matrix = new DMatrixRMaj(rows);
      Result result = solve(matrix, 1, 2).run();
      assertTrue(result.converged() && !result.notes().isEmpty(), result::toString);
      assertArrayEquals(solution(matrix, new double[] {1, 2}), result.x(), 1e-7);
    }
  }

  @Test
  void troubleIsNamed() {
    DMatrixRMaj singular = CommonOps_DDRM.diag(1, 2, 0);
    assertEquals(Status.STALLED, solve(singular, 1, 1, 1).with(Lsqr.standard()).run().status());
    assertFalse(solve(singular, 1, 1, 1).run().converged());
    assertEquals(Status.BREAKDOWN, solve(CommonOps_DDRM.diag(1, -2), 1, 1).with(CG).run().status());
    for (LinearSolver method : ALL) {
      Result result = solve(CommonOps_DDRM.diag(1, Double.NaN), 1, 1).with(method).run();
      assertEquals(Status.NOT_FINITE, result.status());
    }
    Random random = new Random(5);
    LinearSolving hard = solve(positive(20, 1, 1e8, random), normal(20, random));
    assertEquals(Status.ROUNDING_LIMIT, hard.until(relativeResidual(1e-15)).run().status());
    DMatrixRMaj skew = new DMatrixRMaj(new double[][] {{1, 2}, {0, 1}});
    assertThrows(IllegalArgumentException.class, () -> solve(skew, 1, 1).with(CG).run());
    assertThrows(IllegalArgumentException.class, () -> solve(skew, 1, 1, 1));
    assertThrows(
        IllegalArgumentException.class,
        () -> hard.with(CG.preconditioner(Preconditioner.identity(3))).run());
  }

  @Test
  void countsProductsAndAcceptsAStartAtTheSolution() {
    AtomicLong calls = new AtomicLong();
    LinearOperator diagonal = LinearOperator.diagonal(logSpaced(30, 1, 10));
    LinearSystem system =
        LinearSystem.of(
            LinearOperator.symmetric(
                30,
                (v, out) -> {
                  calls.incrementAndGet();
                  diagonal.apply(v, out);
                }),
            normal(30, new Random(6)));
    assertTrue(system.isSymmetric());
    for (LinearSolver method : ALL) {
      calls.set(0);
      Result result = LinearSolving.of(system).with(method).run();
      assertEquals(calls.get(), result.count(Work.PRODUCTS));
      assertEquals(0, LinearSolving.of(system).with(method).from(result.x()).run().iterations());
    }
  }
}

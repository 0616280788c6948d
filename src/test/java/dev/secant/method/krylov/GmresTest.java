package dev.secant.method.krylov;

import static dev.secant.Secant.*;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.cyclicShift;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.poisson;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.LinearOperator;
import dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class GmresTest {
  private static double[] unit(int size) {
    double[] unit = new double[size];
    unit[0] = 1;
    return unit;
  }

  @Test
  void poissonTakesFifteenStepsAndRestartsTakeMore() {
    double[] ones = new double[100];
    Arrays.fill(ones, 1);
    var sentence = solve(poisson(10), ones).until(residualNorm(1e-12));
    assertEquals(15, sentence.with(Gmres.standard()).run().iterations());
    assertEquals(135, sentence.with(Gmres.standard().restart(5)).run().iterations(), 14);
    assertTrue(sentence.with(Gmres.fom().restart(5)).run().converged());
  }

  @Test
  void onTheCyclicShiftOnlyTheLastStepMoves() {
    for (Gmres method : List.of(Gmres.standard(), Gmres.fom())) {
      Result result = solve(cyclicShift(12), unit(12)).with(method).run();
      assertEquals(12, result.iterations());
      assertEquals(1, result.x()[11]);
      assertEquals(
          Status.STALLED, solve(cyclicShift(12), unit(12)).with(method.restart(4)).run().status());
    }
  }

  @Test
  void theDefaultForAnOperatorIsGmresAndThenLsqr() {
    assertEquals("GMRES", solve(shift(12, true), unit(12)).run().method());
    Result result = solve(shift(1500, true), unit(1500)).run();
    assertTrue(result.converged() && result.method().equals("LSQR"), result.toString());
    Result writtenOut = solve(shift(1500, false), unit(1500)).run();
    assertTrue(writtenOut.converged() && writtenOut.method().equals("direct"));
    assertEquals(Status.STALLED, solve(shift(2500, false), unit(2500)).run().status());
  }

  private static LinearOperator shift(int size, boolean withTranspose) {
    LinearOperator stored = LinearOperator.of(cyclicShift(size));
    return withTranspose
        ? LinearOperator.of(size, size, stored::apply, stored.transposed()::apply)
        : LinearOperator.of(size, size, stored::apply);
  }

  @Test
  void degenerateSystemsEndWithAReason() {
    DMatrixRMaj singular = new DMatrixRMaj(new double[][] {{1, 2}, {0, 0}});
    assertEquals(0, solve(singular, new double[2]).with(Gmres.standard()).run().iterations());
    Result contradictory = solve(singular, new double[] {1, 1}).with(Gmres.standard()).run();
    assertEquals(Status.STALLED, contradictory.status());
    assertEquals(1, contradictory.value(), 1e-12);
    var wide = solve(new DMatrixRMaj(1, 2), new double[1]).with(Gmres.standard());
    assertThrows(IllegalArgumentException.class, wide::run);
    for (double scale : new double[] {1e-290, 1e290}) {
      double[] b = {scale, 2 * scale, 3 * scale};
      assertEquals(2, solve(cyclicShift(3), b).run().x()[0] / scale, 1e-12);
    }
  }

  @Property(tries = 25, seed = "11")
  void theIteratesMeetTheirDefinitions(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int k) {
    Random random = new Random(seed);
    DMatrixRMaj matrix = RandomMatrices_DDRM.rectangle(9, 9, -1, 1, random);
    DMatrixRMaj inverse = RandomMatrices_DDRM.diagonal(9, 1, 2, random);
    DMatrixRMaj b = RandomMatrices_DDRM.rectangle(9, 1, random);
    DMatrixRMaj product = times(matrix, inverse);
    DMatrixRMaj krylov = new DMatrixRMaj(9, k);
    DMatrixRMaj power = b;
    for (int j = 0; j < k; j++) {
      CommonOps_DDRM.insert(power, krylov, 0, j);
      power = times(product, power);
    }
    DMatrixRMaj image = times(product, krylov);
    for (boolean galerkin : new boolean[] {false, true}) {
      DMatrixRMaj tests = CommonOps_DDRM.transpose(galerkin ? krylov : image, null);
      DMatrixRMaj weights = new DMatrixRMaj(k, 1);
      CommonOps_DDRM.solve(times(tests, image), times(tests, b), weights);
      Gmres method = galerkin ? Gmres.fom() : Gmres.standard();
      Result result =
          solve(matrix, b.data)
              .with(method.preconditioner(LinearOperator.of(inverse)))
              .until(iterations(k))
              .run();
      assertArrayEquals(times(inverse, times(krylov, weights)).data, result.x(), 1e-7);
    }
  }

  private static DMatrixRMaj times(DMatrixRMaj left, DMatrixRMaj right) {
    return CommonOps_DDRM.mult(left, right, null);
  }

  @Test
  void slowButSteadyCyclesAreNoStall() {
    double[] entries = {1, 4000};
    Result result =
        solve(LinearOperator.diagonal(entries), new double[] {1, 1 / Math.sqrt(4000)})
            .with(gmres().restart(1))
            .until(relativeResidual(0.5))
            .run();
    assertTrue(result.converged() && result.iterations() > 1000, result.toString());
  }

  @Test
  void aResidualThatUnderflowsIsNoFaultOfTheMatrix() {
    Result result =
        solve(GriewankSchlenkrichWalther.poisson(5), new double[25])
            .from(new Random(1).doubles(25).toArray())
            .with(gmres())
            .until(residualNorm(0))
            .run();
    assertTrue(result.converged() || result.status() == Status.ROUNDING_LIMIT, result.toString());
  }

  @Test
  void theDiagonalOfARectangularMatrixIsNoPreconditioner() {
    DMatrixRMaj tall = new DMatrixRMaj(new double[][] {{1, 2}, {3, 4}, {5, 6}});
    assertThrows(IllegalArgumentException.class, () -> Preconditioner.jacobi(tall));
  }
}

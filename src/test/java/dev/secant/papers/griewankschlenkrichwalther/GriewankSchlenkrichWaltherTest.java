package dev.secant.papers.griewankschlenkrichwalther;

import static dev.secant.Secant.*;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.equations.AdjointBroyden.Scaling;
import dev.secant.method.equations.AdjointBroyden.Search;
import dev.secant.method.krylov.Gmres;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import dev.secant.run.Result;
import dev.secant.view.Agreement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;

class GriewankSchlenkrichWaltherTest {
  private static final Map<Integer, Double> FIRST_NORMS =
      Map.of(
          21,
          110.0,
          22,
          231.8405,
          26,
          0.009121859,
          27,
          16.53022,
          28,
          3.596984e-5,
          29,
          2.382929,
          30,
          31.79623,
          31,
          189.7367);

  private static Result run(Experiment cell) {
    return run(cell.equations(), cell.method(), cell.tolerance());
  }

  private static Result run(VectorFunction problem, EquationSolver method, double tolerance) {
    return solve(problem).with(method).until(residualNorm(tolerance), iterations(500)).run();
  }

  @Test
  void theProblemsHaveTheirKnownResidualsAndTrueDerivatives() {
    FIRST_NORMS.forEach(
        (number, norm) -> {
          VectorFunction problem = more(number, number == 27 ? 10 : 1000);
          assertEquals(
              norm, Vectors.norm(problem.value(problem.start().orElseThrow())), 1e-6 * norm);
          assertTrue(checkProducts(more(number, 12), new Random(1).doubles(12).toArray()).passed());
        });
    assertEquals(
        5.291503, Vectors.norm(cubeRoot(100).value(cubeRoot(100).start().orElseThrow())), 1e-6);
    assertTrue(checkProducts(cubeRoot(25), new Random(1).doubles(25).toArray()).passed());
  }

  @Test
  void cellsThatNeedNoLineSearchMatchThePrintedCounts() {
    List<Experiment> cells =
        experiments(2).stream()
            .filter(
                cell ->
                    List.of("mgh28 P1", "mgh29 none", "mgh30 P1", "mgh31 P1")
                        .contains(cell.problem() + " " + cell.preconditioner()))
            .toList();
    Agreement agreement = besidePublished("Table 2", cells, GriewankSchlenkrichWaltherTest::run);
    assertEquals(16, agreement.agreeing(), agreement.toString());
    assertTrue(agreement.count(Agreement.Grade.EXACT) >= 14, agreement.toString());
  }

  @Test
  void theSmallerRowsOfTablesFourAndSixAgree() {
    for (int table : new int[] {4, 6}) {
      List<Experiment> cells =
          experiments(table).stream()
              .filter(cell -> cell.size() == 100 && cell.factor() <= 10)
              .filter(cell -> !cell.column().equals("variant2"))
              .toList();
      Agreement agreement = besidePublished("Table", cells, GriewankSchlenkrichWaltherTest::run);
      assertTrue(agreement.comparable() >= 3, agreement.toString());
      assertEquals(agreement.comparable(), agreement.agreeing(), agreement.toString());
    }
  }

  @Test
  void equalBlocksStayEqualBitForBit() {
    Result result =
        solve(more(21, 1002)).with(VARIANT_1).until(residualNorm(1e-12), iterations(500)).run();
    assertTrue(result.converged(), result.toString());
    assertEquals(result.x()[0], result.x()[1000]);
  }

  @Test
  void atThePapersSizeFullStorageFailsOnProblem22ButNotOn21() {
    assertFalse(run(more(22, 1000), FULL, 1e-14).converged());
    assertTrue(run(more(22, 4), FULL, 1e-14).converged());
    assertTrue(run(more(21, 1000), FULL, 1e-14).converged());
  }

  /** With the bound, single counts depend on the last bits, so this takes the median of nine. */
  @Test
  void aBoundOnTheMultiplierBringsProblem27ToThePublishedIterations() {
    VectorFunction problem = more(27, 10);
    Random noise = new Random(1);
    int[] bounded = new int[9];
    for (int k = 0; k < bounded.length; k++) {
      VectorFunction distant =
          problem.startingAt(noise.doubles(10).map(u -> 10 + 1e-14 * u).toArray());
      assertEquals(10, run(distant, FULL.firstJacobian(), 1e-12).iterations(), 1);
      bounded[k] = run(distant, FULL.firstJacobian().smallestMultiplier(1e-4), 1e-12).iterations();
    }
    Arrays.sort(bounded);
    assertEquals(58, bounded[4], 15, Arrays.toString(bounded));
  }

  @Test
  void differencesDoNotHarmVariant2ButTheHessenbergFormNeedsTheSafeguards() {
    for (int number : new int[] {30, 31}) {
      VectorFunction exact = more(number, 100);
      VectorFunction values =
          equations(100, exact::evaluate).startingAt(exact.start().orElseThrow());
      Result differenced = run(values, VARIANT_2, 1e-12);
      assertTrue(differenced.converged());
      assertEquals(run(exact, VARIANT_2, 1e-12).iterations(), differenced.iterations(), 2);
      assertFalse(run(exact, VARIANT_2.hessenberg(), 1e-12).converged());
      assertTrue(run(exact, VARIANT_2.hessenberg().safeguards(true), 1e-12).converged());
    }
  }

  @Test
  void theTangentUpdateChangesTheRankAsLemma2Says() {
    Random random = new Random(2);
    List<TreeSet<Integer>> changes = Stream.generate(TreeSet<Integer>::new).limit(4).toList();
    for (int trial = 0; trial < 2000; trial++) {
      DMatrixRMaj a = smallIntegers(3, random);
      DMatrixRMaj jacobian = smallIntegers(3, random);
      DMatrixRMaj s = smallIntegers(1, random);
      DMatrixRMaj miss = CommonOps_DDRM.subtract(a, jacobian, null);
      DMatrixRMaj image = CommonOps_DDRM.mult(jacobian, s, null);
      DMatrixRMaj sigma = CommonOps_DDRM.mult(miss, s, null);
      if (rank(image) > 0 && rank(sigma) > 0) {
        DMatrixRMaj next = a.copy();
        DMatrixRMaj row = CommonOps_DDRM.multTransA(sigma, miss, null);
        CommonOps_DDRM.multAdd(-1 / CommonOps_DDRM.dot(sigma, sigma), sigma, row, next);
        boolean singularStep = rank(CommonOps_DDRM.mult(a, s, null)) == 0;
        boolean inRange = rank(a, image) == rank(a);
        changes.get((singularStep ? 0 : 2) + (inRange ? 1 : 0)).add(rank(next) - rank(a));
      }
    }
    assertEquals(List.of(Set.of(1), Set.of(0), Set.of(0, 1), Set.of(-1, 0)), changes);
  }

  private static DMatrixRMaj smallIntegers(int columns, Random random) {
    return DMatrixRMaj.wrap(
        3, columns, random.ints(3L * columns, -1, 2).asDoubleStream().toArray());
  }

  private static int rank(DMatrixRMaj... blocks) {
    return SingularOps_DDRM.rank(CommonOps_DDRM.concatColumnsMulti(blocks), 1e-9);
  }

  @Test
  void limitedMemoryBeatsRestartedGmresOnPoisson() {
    double[] ones = new double[100];
    Arrays.fill(ones, 1);
    var method = VARIANT_1.scaling(Scaling.NORM).search(Search.EXACT);
    var equations = solve(affine(poisson(10), ones)).until(residualNorm(1e-12));
    assertEquals(15, equations.with(method).run().iterations());
    for (int m : new int[] {3, 5, 8}) {
      Result restarted =
          solve(poisson(10), ones)
              .with(Gmres.standard().restart(m))
              .until(residualNorm(1e-12))
              .run();
      assertTrue(
          1.5 * equations.with(method.memory(m)).run().iterations() < restarted.iterations());
    }
  }
}

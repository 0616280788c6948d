package dev.secant.papers.griewankschlenkrichwalther;

import static dev.secant.Secant.*;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.equations.AdjointBroyden.Scaling;
import dev.secant.method.equations.AdjointBroyden.Search;
import dev.secant.method.krylov.Gmres;
import dev.secant.papers.griewankschlenkrichwalther.internal.SquareProduct;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import dev.secant.view.Agreement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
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
    return solve(cell.equations())
        .with(cell.method())
        .until(residualNorm(cell.tolerance()), iterations(500))
        .run();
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
  void theTiledProductEqualsThePlainOne() {
    for (int order : new int[] {3, 24, 25, 70}) {
      double[] a = new Random(1).doubles(order * order).toArray();
      double[] b = new Random(2).doubles(order * order).toArray();
      double[] plain = new double[a.length];
      double[] tiled = new double[a.length];
      new SquareProduct().multiply(order, a, b, plain);
      SquareProduct.BEST.multiply(order, a, b, tiled);
      assertArrayEquals(plain, tiled);
    }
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

package dev.secant.papers.griewanktoint;

import static dev.secant.Secant.iterations;
import static dev.secant.Secant.minimize;
import static dev.secant.papers.griewanktoint.GriewankToint.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.method.partitioned.Partitioned;
import dev.secant.method.step.Wolfe;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import dev.secant.view.Agreement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GriewankTointTest {
  private static final List<Objective> SMALL = List.of(lms(6), lms(12));
  private static final List<Objective> ALL = List.of(lms(6), lms(12), lms(21), lms(30));

  private static List<Result> runs(List<Objective> problems, Minimizer... methods) {
    List<Result> results = new ArrayList<>();
    for (Objective problem : problems) {
      Stop test = solved(problem);
      for (Minimizer method : methods) {
        results.add(minimize(problem).with(method).until(test, iterations(200)).run());
      }
    }
    return results;
  }

  private static void assertAgrees(int table, int cells, List<Result> results) {
    Agreement agreement = besidePublished(table, results);
    assertEquals(
        List.of(),
        agreement.cells().stream().filter(c -> c.grade() == Agreement.Grade.OUTSIDE).toList());
    assertEquals(cells, agreement.agreeing());
    assertTrue(agreement.strict().agreeing() < agreement.strict().comparable());
    // Table 5 ranks only two methods, whose iterations are nearly equal.
    assertTrue(
        agreement.rankCorrelations().values().stream().mapToDouble(r -> r).average().orElse(0)
            > (table == 5 ? 0.5 : 0.6),
        agreement.rankCorrelations()::toString);
  }

  /** The reference values come from an independent implementation. */
  @Test
  void problemsHaveTheirValuesAndNullspaces() {
    assertEquals(25.715043561, lms(12).value(new double[121]), 1e-9);
    assertEquals(38.663096510, lmv(8).value(new double[343]), 1e-9);
    assertEquals(61.953279472, nlmv(12).value(new double[1331]), 1e-9);
    assertEquals(9, least(lms(21)), 1e-12);
    assertEquals(11, least(lmv(8)), 1e-12);
    assertEquals(16.5456790383, least(nlmv(8)), 1e-10);
    assertEquals(2, area(6).nullspace().dimension());
    assertEquals(5, volume(8).nullspace().dimension());
  }

  @Test
  void table1() {
    assertAgrees(1, 18, runs(SMALL, N, CG, SBFGS, NQN, PDFP1, PBFGS1));
  }

  /**
   * Table 1 prints "over 70". A single run is at the mercy of rounding: starts that differ by 1e-14
   * take from 68 to 99 iterations.
   */
  @Test
  void sparsePsbMostlyTakesOverSeventyIterations() {
    var sentence = minimize(lms(6)).with(SPSB).until(solved(lms(6)), iterations(200));
    Random random = new Random(1982);
    long slow =
        Stream.generate(() -> sentence.from(random.doubles(25, -1e-14, 1e-14).toArray()).run())
            .limit(15)
            .filter(run -> run.converged() && run.iterations() > 70)
            .count();
    assertTrue(slow >= 9, slow + " of 15");
  }

  @Test
  void table2() {
    assertAgrees(2, 30, runs(ALL, PBFGS1, PBFGS2, PBFGS3, PBFGS4));
  }

  @Test
  void table3() {
    assertAgrees(3, 48, runs(ALL, N, lowAccuracy(N), PBFGS4, lowAccuracy(PBFGS4)));
  }

  @Test
  void table4() {
    assertAgrees(
        4,
        16,
        runs(
            SMALL,
            lowAccuracy(PBFGS3),
            lowAccuracy(PDFP3),
            lowAccuracy(PBFGS4),
            lowAccuracy(PDFP4)));
  }

  @Test
  void table5() {
    List<Objective> volumes = List.of(nlmv(8), nlmv(12), nlmv(16), lmv(8), lmv(14), lmv(16));
    assertAgrees(5, 16, runs(volumes, lowAccuracy(PBFGS4), MPBFGS));
  }

  /** Section 4 states 20 to 40%. Small meshes have too few rejected trials for that. */
  @Test
  void anEarlyExitSavesAFifthOfTheElementsOnTheLargestSurface() {
    List<Partitioned> methods = List.of(PBFGS1, PBFGS2, PBFGS3, PBFGS4);
    double saving = 0;
    for (Partitioned method : methods) {
      List<Result> both = runs(List.of(lms(30)), method, method.earlyExit());
      assertTrue(both.get(1).converged());
      saving += 1 - (double) elementEvaluations(both.get(1)) / elementEvaluations(both.get(0));
    }
    assertEquals(0.22, saving / methods.size(), 0.05);
  }

  @Test
  void partitionedDfpBeatsNewtonOnTheSmallSurfaceAndIsLevelOnTheOther() {
    List<Result> runs = runs(SMALL, PDFP1, N);
    assertTrue(runs.get(0).evaluations() < runs.get(1).evaluations());
    assertEquals(1, (double) runs.get(2).evaluations() / runs.get(3).evaluations(), 0.2);
  }

  @Test
  void onConvexElementsPartitionedPsbLiesBetweenBfgsAndTheSparseUpdate() {
    Partitioned psb =
        Partitioned.psb()
            .initial(Partitioned.Initial.DIFFERENCES)
            .lineSearch(Wolfe.standard().strong())
            .diagonalPreconditioner();
    List<Result> runs = runs(List.of(lms(6)), lowAccuracy(PBFGS1), lowAccuracy(psb), SPSB);
    assertTrue(runs.get(0).evaluations() < runs.get(1).evaluations());
    assertTrue(2 * runs.get(1).evaluations() < runs.get(2).evaluations());
  }

  @Test
  void inheritedMatricesSaveEvaluations() {
    List<Result> both = runs(List.of(nlmv(12)), MPBFGS, MPBFGS.freshMatrices());
    assertTrue(elementEvaluations(both.get(0)) < 0.7 * (double) elementEvaluations(both.get(1)));
  }
}

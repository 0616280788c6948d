package dev.secant.papers.grattontoint;

import static dev.secant.Secant.iterations;
import static dev.secant.Secant.minimize;
import static dev.secant.papers.grattontoint.GrattonToint.DN;
import static dev.secant.papers.grattontoint.GrattonToint.Q2D;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Selection;
import dev.secant.method.quasinewton.SecantUpdates;
import dev.secant.papers.grattontoint.GrattonToint.Case;
import dev.secant.papers.grattontoint.internal.VariantComparison;
import dev.secant.study.Sweep;
import dev.secant.view.Agreement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

class GrattonTointTest {
  private static final Case SMALL = Q2D.cells(32);

  private static double[] solve(MultiSecant method) {
    return minimize(SMALL).with(method).until(SMALL.stop()).run().x();
  }

  @Test
  void theCasesHaveThePublishedSettings() {
    for (Row row : GrattonToint.published("4.1")) {
      Case problem = GrattonToint.CASES.get(row.getRowNumber());
      assertEquals(row.getString("problem"), problem.name());
      assertEquals(row.getDouble("n"), problem.size());
      assertEquals(row.getDouble("m"), problem.memory());
      assertEquals(row.getDouble("r"), problem.coarseLevels());
      assertEquals(row.getDouble("epsilon"), problem.stop().limit());
    }
    assertEquals(427, VariantComparison.COUNTS.size());
    assertEquals(
        12,
        VariantComparison.COUNTS.values().stream()
            .filter(VariantComparison.Count::doubtful)
            .count());
    assertTrue(GrattonToint.runs(GrattonToint.CASES).toString().contains("427 runs"));
  }

  @Test
  void dnAgreesWithThePaperOnAverage() {
    Sweep sweep = GrattonToint.runs(List.of(DN)).run();
    Agreement means = GrattonToint.besidePublishedMeans(sweep);
    assertEquals(6, means.agreeing(), means.toString());
    assertEquals(13, GrattonToint.besidePublished("4.2", sweep).comparable());
    assertEquals(48, GrattonToint.besidePublished("6.3, 6.4", sweep).comparable());
    assertTrue(
        GrattonToint.claims("", sweep).claims().stream()
            .noneMatch(claim -> claim.statement().contains("DASW")));
  }

  @Test
  void noRunsGiveNoGradesAndNoVerdicts() {
    Sweep empty = GrattonToint.recorded().filter(row -> false);
    assertEquals(0, GrattonToint.besidePublished("4.2", empty).comparable());
    assertEquals(List.of(), GrattonToint.claims("", empty).claims());
  }

  @Test
  void tablesGoByTheirNumbers() {
    Table table = GrattonToint.published("6.4");
    assertEquals(48 + 1, table.rowCount()); // The variants and L-BFGS.
    assertEquals(List.of("Q2D"), table.stringColumn("problem").unique().asList());
    assertEquals(91, GrattonToint.published("4.2").rowCount());
    Sweep recorded = GrattonToint.recorded();
    Agreement all =
        GrattonToint.besidePublished("4.2, 6.3, 6.4, 6.5, 6.6, 6.7, 6.8, 6.9", recorded);
    assertEquals(List.of(427, 355), List.of(all.cells().size(), all.comparable()));
    assertThrows(IllegalArgumentException.class, () -> GrattonToint.published("6.10"));
    assertThrows(
        IllegalArgumentException.class, () -> GrattonToint.besidePublished("4.1", recorded));
  }

  @Test
  void localIsMemorylessWhenTheMemoryHoldsOneIteration() {
    assertEquals(SMALL.coarseLevels() + 1, SMALL.memory());
    MultiSecant local = SMALL.method().collinearity(0.999);
    assertArrayEquals(solve(local), solve(local.selection(Selection.MEMORYLESS)));
  }

  @Test
  void sigmaMattersOnlyToEquationsThatUseTheWholeChange() {
    for (Equation equation : Equation.values()) {
      double[] usual = solve(SMALL.method().equation(equation));
      double[] doubled = solve(SMALL.method().restrictionScale(2).equation(equation));
      if (equation == Equation.EIGENVALUE_6_1 || equation == Equation.EIGENVALUE_6_2) {
        assertNotEquals(usual[0], doubled[0]);
      } else {
        assertArrayEquals(usual, doubled);
      }
    }
  }

  /** Algorithm 2.1 by formula (1.7) on a dense matrix, from the scaled identity of Section 2.2. */
  @Test
  void operatorsWithRoomForEveryPairGiveAlgorithm21() {
    Case problem = Q2D.cells(8);
    Hierarchy levels = problem.structure(Hierarchy.class).orElseThrow();
    int top = levels.levels() - 1;
    int n = problem.size();
    LinearOperator smooth =
        LinearOperator.symmetric(
            n, (v, out) -> levels.prolongation(top).apply(levels.restriction(top).apply(v), out));
    List<double[]> points = new ArrayList<>();
    List<double[]> gradients = new ArrayList<>();
    minimize(problem)
        .with(GrattonToint.MULTI_SECANT.operators(smooth).selection(Selection.FULL).memory(100))
        .until(iterations(8))
        .observe(
            at -> {
              points.add(at.x());
              gradients.add(at.gradient());
            })
        .run();
    for (int k = 1; k < 8; k++) {
      double[] newest = change(gradients, k);
      DMatrixRMaj h = CommonOps_DDRM.identity(n);
      CommonOps_DDRM.scale(Vectors.dot(change(points, k), newest) / Vectors.dot(newest, newest), h);
      for (int j = 1; j <= k; j++) {
        double[] s = change(points, j);
        double[] y = change(gradients, j);
        h = SecantUpdates.euclidean().inverseBfgs(h, smooth.apply(s), smooth.apply(y));
        h = SecantUpdates.euclidean().inverseBfgs(h, s, y);
      }
      double[] direction = LinearOperator.of(h).apply(gradients.get(k));
      double[] step = change(points, k + 1);
      assertEquals(
          -1, Vectors.dot(direction, step) / Vectors.norm(direction) / Vectors.norm(step), 1e-12);
    }
  }

  private static double[] change(List<double[]> vectors, int k) {
    return IntStream.range(0, vectors.get(k).length)
        .mapToDouble(i -> vectors.get(k)[i] - vectors.get(k - 1)[i])
        .toArray();
  }

  @Test
  void lateStepsLieInTheCoarsestSubspaceIfThatHasNineUnknownsButNotIfItHasOne() {
    for (Case problem : List.of(SMALL, GrattonToint.MS.cells(32))) {
      double one = lateCoarsestShare(problem.coarseLevels(4).memory(7));
      double nine = lateCoarsestShare(problem.coarseLevels(3).memory(7));
      assertTrue(one < 0.8 && nine > 0.8, one + " and " + nine);
    }
  }

  private static double lateCoarsestShare(Case problem) {
    Table shares = GrattonToint.stepShares(problem);
    Table coarsest = shares.where(shares.stringColumn("subspace").isEqualTo("level 0"));
    return coarsest.last(coarsest.rowCount() / 4).doubleColumn("share").median();
  }

  @Test
  void theFiguresMeasureWhatTheySay() {
    Table sizes = GrattonToint.perturbations(Q2D.cells(16), Equation.SECANT);
    Table exact = sizes.where(sizes.stringColumn("pair").isEqualTo("exact"));
    assertEquals(0, exact.doubleColumn("perturbation").max(), 1e-9);
    Table shares = GrattonToint.stepShares(Q2D.cells(16));
    assertEquals(exact.rowCount(), shares.doubleColumn("share").sumOfSquares(), 1e-9);
  }
}

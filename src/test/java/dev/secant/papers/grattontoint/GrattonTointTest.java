package dev.secant.papers.grattontoint;

import static dev.secant.Secant.minimize;
import static dev.secant.papers.grattontoint.GrattonToint.DN;
import static dev.secant.papers.grattontoint.GrattonToint.Q2D;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Selection;
import dev.secant.papers.grattontoint.GrattonToint.Case;
import dev.secant.study.Sweep;
import dev.secant.view.Agreement;
import java.util.List;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

class GrattonTointTest {
  private static final Case SMALL = Q2D.cells(32);

  private static double[] solve(MultiSecant method) {
    return minimize(SMALL.objective()).with(method).until(SMALL.stop()).run().x();
  }

  @Test
  void theCasesHaveThePublishedSettings() {
    for (Row row : GrattonToint.publishedSettings()) {
      Case problem = GrattonToint.CASES.get(row.getRowNumber());
      assertEquals(row.getString("problem"), problem.name());
      assertEquals(row.getDouble("n"), problem.objective().size());
      assertEquals(row.getDouble("m"), problem.memory());
      assertEquals(row.getDouble("r"), problem.coarseLevels());
      assertEquals(row.getDouble("epsilon"), problem.stop().limit());
    }
    assertEquals(427, Published.COUNTS.size());
    assertEquals(12, Published.COUNTS.values().stream().filter(Published.Count::doubtful).count());
    assertTrue(GrattonToint.runs(GrattonToint.CASES).toString().contains("427 runs"));
  }

  @Test
  void dnAgreesWithThePaperOnAverage() {
    Sweep sweep = GrattonToint.runs(List.of(DN)).run();
    Agreement means = GrattonToint.besideMeans(sweep);
    assertEquals(6, means.agreeing(), means.toString());
    assertEquals(13, GrattonToint.besideSecantTable(sweep).comparable());
    assertEquals(48, GrattonToint.besideEigenvalueTables(sweep, DN, Q2D).comparable());
    assertTrue(
        GrattonToint.claims("", sweep).claims().stream()
            .noneMatch(claim -> claim.statement().contains("DASW")));
  }

  @Test
  void noRunsGiveNoGradesAndNoVerdicts() {
    Sweep empty = new Sweep(List.of(), 0, 0);
    assertEquals(0, GrattonToint.besideSecantTable(empty).comparable());
    assertEquals(List.of(), GrattonToint.claims("", empty).claims());
  }

  @Test
  void recordedRunsAreCellsOfThePaper() {
    Place.cells(GrattonToint.recorded())
        .forEach(
            (place, row) ->
                assertTrue(Published.COUNTS.containsKey(place) && Published.hasPaperSize(row)));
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

  @Test
  void theFiguresMeasureWhatTheySay() {
    Table sizes = GrattonToint.perturbations(Q2D.cells(16), Equation.SECANT);
    Table exact = sizes.where(sizes.stringColumn("pair").isEqualTo("exact"));
    assertEquals(0, exact.doubleColumn("perturbation").max(), 1e-9);
    Table shares = GrattonToint.stepShares(Q2D.cells(16));
    assertEquals(exact.rowCount(), shares.doubleColumn("share").sumOfSquares(), 1e-9);
  }
}

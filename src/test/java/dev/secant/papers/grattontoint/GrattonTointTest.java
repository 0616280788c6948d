package dev.secant.papers.grattontoint;

import static dev.secant.Secant.minimize;
import static dev.secant.papers.grattontoint.GrattonToint.DN;
import static dev.secant.papers.grattontoint.GrattonToint.Q2D;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Selection;
import dev.secant.papers.grattontoint.GrattonToint.Case;
import dev.secant.papers.grattontoint.internal.TableCell;
import dev.secant.papers.grattontoint.internal.VariantComparison;
import dev.secant.study.Sweep;
import dev.secant.view.Agreement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
  void recordedRunsAreCellsOfThePaper() {
    TableCell.cells(GrattonToint.recorded())
        .forEach(
            (place, row) ->
                assertTrue(
                    VariantComparison.COUNTS.containsKey(place)
                        && VariantComparison.hasPaperSize(row)));
  }

  @Test
  void theRecordedFileStillResumes(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("recorded.csv");
    try (var recorded = GrattonToint.class.getResourceAsStream("internal/recorded.csv")) {
      Files.copy(recorded, file);
    }
    long length = Files.size(file);
    assertEquals(
        122,
        GrattonToint.runs(List.of(DN, GrattonToint.DASW)).checkpoint(file).run().rows().size());
    assertEquals(length, Files.size(file));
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
    assertEquals(
        List.of(427, 355, 336), List.of(all.cells().size(), all.comparable(), all.agreeing()));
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

  @Test
  void theFiguresMeasureWhatTheySay() {
    Table sizes = GrattonToint.perturbations(Q2D.cells(16), Equation.SECANT);
    Table exact = sizes.where(sizes.stringColumn("pair").isEqualTo("exact"));
    assertEquals(0, exact.doubleColumn("perturbation").max(), 1e-9);
    Table shares = GrattonToint.stepShares(Q2D.cells(16));
    assertEquals(exact.rowCount(), shares.doubleColumn("share").sumOfSquares(), 1e-9);
  }
}

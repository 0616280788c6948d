package dev.secant.view;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.view.Agreement.Cell;
import dev.secant.view.Agreement.Grade;
import dev.secant.view.internal.Displays;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AgreementTest {
  private static final double FAILED = Double.NaN;
  private static final Band WIDE = Band.factor(5);

  private static List<Cell> row(String problem, double[] ours, double[] published) {
    List<Cell> cells = new ArrayList<>();
    for (int k = 0; k < ours.length; k++) {
      Cell cell = Agreement.row(problem).column("M" + k).within(WIDE);
      cell = Double.isNaN(ours[k]) ? cell.oursFailed("") : cell.ours(ours[k]);
      cells.add(
          Double.isNaN(published[k]) ? cell.publishedFailed("") : cell.published(published[k]));
    }
    return cells;
  }

  private static Agreement threeProblems(String columnName) {
    List<Cell> cells = new ArrayList<>();
    cells.addAll(
        row(
            "A",
            new double[] {12, 15, 15, 40, FAILED, 9, FAILED},
            new double[] {10, 20, 14, 14, 90, 11, FAILED}));
    cells.addAll(row("B", new double[] {5, 7, 6, 30}, new double[] {8, 6, 6, FAILED}));
    cells.addAll(row("tied", new double[] {3, 3}, new double[] {3, 4}));
    cells.add(Agreement.row("B").column("ungraded").ours(1).published(1000));
    return Agreement.of("Counts", "problem", columnName, cells);
  }

  private static String text(Agreement agreement) {
    return Displays.of(agreement).orElseThrow().get("text/plain");
  }

  /** The values are those of scipy.stats.spearmanr, with infinity for a failure. */
  @Test
  void rankCorrelationsAreSpearmansWithTiesAndFailures() {
    Map<String, Double> rho = threeProblems("method").rankCorrelations();
    assertEquals(List.of("A", "B"), List.copyOf(rho.keySet()));
    assertEquals(0.8715963140583688, rho.get("A"), 1e-15);
    assertEquals(0.316227766016838, rho.get("B"), 1e-15);
  }

  @Test
  void otherKeysCanNameTheMethods() {
    Agreement table = threeProblems("variant");
    assertEquals(Map.of(), table.rankCorrelations());
    assertEquals(
        threeProblems("method").rankCorrelations(),
        table.ranking("variant").note("kept").rankCorrelations());
    assertThrows(IllegalArgumentException.class, () -> table.ranking("method"));
  }

  @Test
  void theStrictBandCountsOnlyFigures() {
    Agreement table = threeProblems("method");
    assertEquals(List.of(11, 13), List.of(table.agreeing(), table.comparable()));
    assertEquals(List.of(7, 12), List.of(table.strict().agreeing(), table.strict().comparable()));
  }

  @Test
  void onlyWholeNumbersMayDifferByTwo() {
    List<Cell> cells = row("A", new double[] {0.5, 1.05, 1, 110}, new double[] {1, 1, 3, 100});
    assertEquals(
        List.of(Grade.OUTSIDE, Grade.WITHIN, Grade.WITHIN, Grade.WITHIN),
        Agreement.of("", "problem", "method", cells).strict().cells().stream()
            .map(Cell::grade)
            .toList());
  }

  @Test
  void theCardShowsBothCountsTheRanksAndWhereEachBandApplies() {
    String card = text(threeProblems("method"));
    assertTrue(card.contains("11 of 13 comparable cells agree; 7 of 12 within ±2 or 10%"), card);
    assertTrue(card.contains("0.59, the mean of 2 (A: 0.87; B: 0.32)"), card);
    Cell first = Agreement.row("A").ours(4).published(5).within(WIDE);
    Cell second = Agreement.row("B").ours(6).published(7).within(Band.absolute(1));
    card = text(Agreement.of("", "problem", "", List.of(first, second)));
    assertTrue(card.matches("(?s).*\\(5\\)a.*\\(7\\)b.*\\(a\\) a factor 5; \\(b\\) ±1.*"), card);
  }
}

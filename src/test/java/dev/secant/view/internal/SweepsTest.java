package dev.secant.view.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.secant.study.Sweep;
import dev.secant.study.Sweep.Row;
import dev.secant.study.internal.Ending;
import dev.secant.study.internal.KeyedRow;
import dev.secant.study.internal.SweepRows;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.XYSeries;
import tech.tablesaw.api.Table;

class SweepsTest {
  private static final Sweep SWEEP =
      new SweepRows(
          List.of(
              row("<b>", "3", "CONVERGED", 10),
              row("<b>", "5", "CONVERGED", 30),
              row("two", "3", "ITERATION_LIMIT", 1),
              row("two", "5", "CONVERGED", 8),
              row("three", "3", "ERROR", 0),
              row("three", "5", "ERROR", 0)),
          0,
          0);

  private static Row row(String problem, String memory, String status, int cost) {
    Ending outcome = new Ending(status, cost, cost, 0, 0, 1, Map.of(), "why");
    return new KeyedRow(
        problem + memory, problem, problem, 2, "M", Map.of("m", memory), "", "", outcome);
  }

  @Test
  void aProfileCountsOnlyRunsThatConverged() {
    Map<String, XYSeries> series = Sweeps.profile(SWEEP, "evaluations").getSeriesMap();
    assertArrayEquals(new double[] {1 / 3.0, 1 / 3.0}, series.get("M, m 3").getYData());
    assertArrayEquals(new double[] {1, 3, 3, 3.3}, series.get("M, m 5").getXData(), 1e-12);
    assertArrayEquals(
        new double[] {1 / 3.0, 1 / 3.0, 2 / 3.0, 2 / 3.0}, series.get("M, m 5").getYData());
    assertThrows(IllegalArgumentException.class, () -> Sweeps.profile(SWEEP, "cost"));
  }

  @Test
  void theTableIsTypedAndPivots() {
    Table table = Sweeps.table(SWEEP);
    assertEquals(5, table.intColumn("m").get(1));
    assertEquals(2, table.column("iterations").countMissing());
    assertEquals(30, Tables.pivot(table, "problem", "m", "iterations").intColumn("m = 5").get(0));
    assertFalse(Displays.of(SWEEP).orElseThrow().get("text/html").contains("<b><"));
  }
}

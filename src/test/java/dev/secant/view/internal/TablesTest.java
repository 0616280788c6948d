package dev.secant.view.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Secant;
import dev.secant.io.internal.TableFiles;
import dev.secant.run.Result;
import dev.secant.study.Comparison;
import dev.secant.view.Agreement;
import dev.secant.view.Agreement.Cell;
import dev.secant.view.Agreement.Grade;
import dev.secant.view.Band;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class TablesTest {
  @Test
  void columnsTakeTheTypeOfTheirValues() {
    Table table =
        Tables.of("a, b, c", List.of(Arrays.asList(1, 1, "x"), Arrays.asList(null, 0.5, 2)));
    assertTrue(table.intColumn("a").isMissing(1));
    assertArrayEquals(new double[] {1, 0.5}, table.doubleColumn("b").asDoubleArray());
    assertEquals(List.of("x", "2"), table.stringColumn("c").asList());
    assertThrows(IllegalArgumentException.class, () -> Tables.of("a, b", List.of(List.of(1))));
  }

  @Test
  void aPivotKeepsOrderAndRefusesDuplicates() {
    Table tidy =
        Tables.of(
            "problem, method, count",
            List.of(List.of("Z", "b", 1), List.of("A", "a", 2), List.of("Z", "a", 3)));
    Table pivot = Tables.pivot(tidy, "problem", "method", "count");
    assertEquals(List.of("problem", "b", "a"), pivot.columnNames());
    assertEquals(List.of(3, 2), pivot.intColumn("a").asList());
    assertTrue(pivot.column("b").isMissing(1));
    Table twice = tidy.copy().append(tidy);
    assertThrows(
        IllegalArgumentException.class, () -> Tables.pivot(twice, "problem", "method", "count"));
  }

  @Test
  void cellsAreGradedAndCounted() {
    Band band = Band.relative(0.1).or(Band.absolute(2));
    List<Cell> cells =
        List.of(
            Agreement.row(1).ours(50).published(50).within(band),
            Agreement.row(2).ours(50, "50/48").published(50, "50/47").within(band),
            Agreement.row(3).ours(55).published(50).within(band),
            Agreement.row(4).ours(5).published(3).within(band),
            Agreement.row(5).ours(56).published(50).within(band),
            Agreement.row(6).ours(9).publishedFailed("> 75").within(band),
            Agreement.row(7).oursFailed("failed").publishedFailed("> 75").within(band),
            Agreement.row(8).ours(50).published(50),
            Agreement.row(9).ours(50).within(band));
    Agreement agreement = Agreement.of("Counts", "case", "", cells);
    assertEquals(
        List.of(1, 3, 1, 2, 2), Arrays.stream(Grade.values()).map(agreement::count).toList());
    assertEquals(5, agreement.agreeing());
    assertEquals("outside the band", agreement.table().getString(4, "grade"));
    assertTrue(
        Band.factor(2).holds(5, 10)
            && !Band.factor(2).holds(21, 10)
            && !Band.factor(2).holds(-10, 10));
  }

  @Test
  void aResultsTablesEndAtTheResult(@TempDir Path folder) {
    Result result =
        Secant.minimize(Secant.objective(2, x -> Math.cosh(x[0] - 2) + x[1] * x[1]))
            .from(0, 1)
            .run();
    Table history = Runs.table(result);
    assertEquals(result.iterations() + 1, history.rowCount());
    assertEquals(result.value(), history.doubleColumn("value").getDouble(result.iterations()));
    assertEquals(
        result.evaluations(),
        Runs.table(Comparison.of(result)).longColumn("evaluations").getLong(0));
    Table saved = TableFiles.read(Exports.save(result, folder.resolve("x.csv")));
    assertArrayEquals(result.x(), saved.doubleColumn("value").asDoubleArray());
  }
}

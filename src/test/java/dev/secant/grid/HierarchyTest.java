package dev.secant.grid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class HierarchyTest {
  @Test
  void transfersHaveTheTextbookWeights() {
    Hierarchy line = Grid.of(9).hierarchy();
    assertEquals(3, line.levels());
    double[] first = {16, 0, 0};
    assertArrayEquals(new double[] {8, 16, 8, 0, 0, 0, 0}, line.prolongation(2).apply(first));
    assertArrayEquals(
        new double[] {15, 16, 9, 0, -1, 0, 1}, line.cubic().prolongation(2).apply(first), 1e-14);
    assertArrayEquals(
        new double[] {1, 3, 0}, line.restriction(2).apply(new double[] {0, 0, 4, 4, 0, 0, 0}));
    Hierarchy free = Grid.of(5).free("all").hierarchy();
    assertArrayEquals(
        new double[] {2, 3, 4, 6, 8}, free.prolongation(1).apply(new double[] {2, 4, 8}));
  }

  @Property(seed = "1", tries = 150)
  void transposesAreAdjoint(@ForAll long seed) {
    Random random = new Random(seed);
    Hierarchy levels = Grids.random(random, 24).fields("u", "v").hierarchy();
    for (int level = 1; level < levels.levels(); level++) {
      for (LinearOperator transfer :
          List.of(
              levels.prolongation(level),
              levels.cubic().prolongation(level),
              levels.restriction(level))) {
        double[] v = Grids.vector(random, transfer.columns());
        double[] w = Grids.vector(random, transfer.rows());
        assertEquals(
            Vectors.dot(w, transfer.apply(v)),
            Vectors.dot(transfer.transposed().apply(w), v),
            1e-11);
      }
    }
  }

  @Property(seed = "2", tries = 100)
  void refinementKeepsCubicsAndCoarseningKeepsPlanes(@ForAll long seed) {
    PointFunction cubic = (x, y, z) -> 1 + x * x * x - 2 * x * y * y + z * z * z * y;
    PointFunction plane = (x, y, z) -> 1 + x - 2 * y + 3 * z;
    Grid grid = Grids.random(new Random(seed), 20);
    Hierarchy levels = grid.boundary(cubic).hierarchy();
    int top = levels.levels() - 1;
    if (top == 0) {
      return;
    }
    Grid coarse = levels.grid(top - 1).orElseThrow();
    if (coarse.box().axes().stream().allMatch(axis -> axis.nodes() >= 4)) {
      assertArrayEquals(grid.sample(cubic), levels.refine(top, coarse.sample(cubic)), 1e-12);
    }
    double[] coarsened = grid.boundary(plane).hierarchy().coarsen(top, grid.sample(plane));
    assertArrayEquals(coarse.sample(plane), coarsened, 1e-12);
  }

  @Test
  void longLinesAndOddSizesGetLevels() {
    assertEquals(7, Grid.of(100, 100).hierarchy().levels());
    Grid line = Grid.of(30_000).free("all");
    Hierarchy levels = line.hierarchy().finest(2);
    double[] coarse = levels.grid(0).orElseThrow().sample(x -> 3 * x);
    assertArrayEquals(line.sample(x -> 3 * x), levels.prolongation(1).apply(coarse), 1e-12);
  }

  @Test
  void ownLevelsAreChecked() {
    LinearOperator up = Grid.of(9).hierarchy().prolongation(2);
    Hierarchy own = Hierarchy.of(Grid.of(9).hierarchy().prolongation(1), up);
    assertEquals("3 levels of 1, 3, 7 unknowns", own.toString());
    assertTrue(own.problem(0).isEmpty() && own.grid(0).isEmpty());
    assertArrayEquals(new double[] {1, 2, 1}, own.refine(1, new double[] {2}));
    assertThrows(IllegalArgumentException.class, () -> Hierarchy.of(up, up));
    assertThrows(IllegalArgumentException.class, () -> own.withRestrictions(up, up));
    assertThrows(IllegalArgumentException.class, () -> own.prolongation(0));
  }
}

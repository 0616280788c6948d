package dev.secant.grid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FieldTest {
  @Property(seed = "3", tries = 100)
  void planesAreExactEverywhere(@ForAll long seed) {
    Random random = new Random(seed);
    PointFunction plane = (x, y, z) -> 1 + x - 2 * y + 3 * z;
    Grid grid = Grids.random(random, 7).boundary(plane);
    double[] point = new double[3];
    for (int axis = 0; axis < grid.dimension(); axis++) {
      point[axis] = random.nextDouble(grid.lower(axis), grid.upper(axis));
    }
    assertEquals(
        plane.at(point[0], point[1], point[2]),
        grid.field(grid.sample(plane)).at(point[0], point[1], point[2]),
        1e-12);
  }

  @Test
  void cellsAreCutFromCorner10ToCorner01() {
    Field hat = Grid.of(3, 3).field(new double[] {1});
    assertEquals(0, hat.at(0.25, 0.25));
    assertEquals(0.5, hat.at(0.75, 0.25));
    assertEquals(0.25, hat.integral());
    assertArrayEquals(new double[] {0, 0.5, 0}, hat.slice(1, 0.25).values());
    assertThrows(IllegalArgumentException.class, () -> hat.at(1.1, 0));
    assertThrows(IllegalArgumentException.class, () -> hat.at(0.5));
  }

  @Test
  void theStartInterpolatesTheBoundaryValues() {
    Grid grid = Grid.of(6, 9, 5).boundary((x, y, z) -> x * x + y * z * z);
    assertArrayEquals(grid.sample((x, y, z) -> x * x + y * z * z), grid.start(), 1e-14);
    assertArrayEquals(new double[] {2, 2}, Grid.of(3).free("right").boundary(x -> 2).start());
  }

  @Test
  void badGridsAreRefused() {
    assertThrows(IllegalArgumentException.class, () -> Grid.of(2, 5));
    assertThrows(IllegalArgumentException.class, () -> Grid.of(1 << 22, 1 << 22, 1 << 22));
    assertThrows(IllegalArgumentException.class, () -> Grid.of(5).over(1, 0));
    assertThrows(IllegalArgumentException.class, () -> Grid.of(5).free("top"));
    assertThrows(IllegalArgumentException.class, () -> Grid.of(5).boundary(x -> 1 / x).start());
  }
}

package dev.secant.grid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SobolevTest {
  @Property(seed = "4", tries = 150)
  void theInverseInvertsAndTheBasisIsOrthonormal(@ForAll long seed) {
    Random random = new Random(seed);
    Grid grid = Grids.random(random, 12).fields("u", "v");
    InnerProduct product = grid.sobolev(0.5);
    LinearOperator basis = product.basis().orElseThrow();
    double[] v = Grids.vector(random, grid.size());
    assertArrayEquals(v, product.inverse().apply(product.weight().apply(v)), 1e-10);
    assertArrayEquals(v, basis.transposed().apply(product.weight().apply(basis.apply(v))), 1e-10);
  }

  @Test
  void normsApproachTheIntegral() {
    Grid grid = Grid.of(100, 70).free("top", "bottom");
    double[] u = grid.sample((x, y) -> Math.sin(Math.PI * x) * y);
    double exact = Math.PI * Math.PI / 6 + 0.5 + 1.0 / 6;
    assertEquals(exact, grid.sobolev().dot(u, u), 1e-3);
    assertThrows(IllegalArgumentException.class, () -> grid.free("all").sobolev(0));
  }
}

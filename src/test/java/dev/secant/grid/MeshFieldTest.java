package dev.secant.grid;

import static dev.secant.grid.Grids.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MeshFieldTest {
  private static final PointFunction PLANE = (x, y, z) -> 1 + 2 * x - 3 * y + 5 * z;

  /** The area of the L, and the integral of x or y over it. */
  private static final double AREA = 1 - 0.75 * 0.75;

  private static final double MOMENT = 0.5 - 0.75 * 0.75 * 0.625;

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void reproducesALinearFunctionAndItsIntegral(int dimension) {
    Random random = new Random(dimension);
    for (int n = 2; n <= 12; n += 2) {
      Field field = SampleMeshes.field(SampleMeshes.ell(dimension, n), PLANE);
      for (int trial = 0; trial < 300; trial++) {
        double x = Math.pow(random.nextDouble(), 3);
        double y = random.nextDouble();
        double z = dimension == 3 ? random.nextDouble() : 0;
        if (Math.min(x, y) <= 0.25) {
          assertEquals(PLANE.at(x, y, z), field.at(x, y, z), 1e-12);
        }
      }
      assertEquals(AREA - MOMENT + (dimension - 2) * 2.5 * AREA, field.integral(), 1e-12);
    }
  }

  @Test
  void answersJustOutsideAndRefusesFurtherOut() {
    Field field = SampleMeshes.field(SampleMeshes.ell(2, 8), PLANE);
    assertEquals(PLANE.at(1, 0.1, 0), field.at(1.001, 0.1), 0.01);
    assertFalse(field.contains(0.6, 0.6));
    assertFalse(field.contains(Double.NaN, 0.1));
    assertEquals(3, field.node(8));
    assertRefused("[0.6, 0.6] lies outside the mesh of 96 triangles", () -> field.at(0.6, 0.6));
    assertRefused("not on a grid", field::grid);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.25, 0.3, 1})
  void slicesBetweenNodesThroughThemAndOnFaces(double z) {
    Field solid = SampleMeshes.field(SampleMeshes.ell(3, 6), PLANE);
    Field plane = solid.slice(2, z);
    assertEquals(AREA - MOMENT + 5 * z * AREA, plane.integral(), 1e-12);
    assertEquals(PLANE.at(0.7, 0.2, z), plane.at(0.7, 0.2), 1e-12);
    assertEquals(0.25 * PLANE.at(0.5, 0.125, z), plane.slice(0, 0.5).integral(), 1e-12);
    assertRefused("does not cut", () -> solid.slice(2, 2));
  }
}

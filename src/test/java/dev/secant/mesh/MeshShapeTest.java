package dev.secant.mesh;

import static dev.secant.Secant.*;
import static dev.secant.mesh.Meshes.*;
import static org.junit.jupiter.api.Assertions.*;

import java.util.Random;
import org.junit.jupiter.api.Test;

class MeshShapeTest {
  private static double smallestAngle(Mesh mesh) {
    double[][] points = mesh.points();
    double smallest = 180;
    for (int[] cell : mesh.corners()) {
      for (int k = 0; k < 3; k++) {
        double[] a = points[cell[k]];
        double[] b = points[cell[(k + 1) % 3]];
        double[] c = points[cell[(k + 2) % 3]];
        double cross = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        double dot = (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1]);
        smallest = Math.min(smallest, Math.toDegrees(Math.atan2(cross, dot)));
      }
    }
    return smallest;
  }

  @Test
  void discsOfAnySizeAreRoundAndWellShaped() {
    for (double edge = 0.03; edge < 2; edge *= 1.17) {
      Mesh disc = disc(1e-3, 1e-3 * edge).refined();
      assertTrue(smallestAngle(disc) > 22, edge + ": " + smallestAngle(disc));
      double[][] points = disc.points();
      for (int node : disc.nodesOn("outer")) {
        assertEquals(1e-3, Math.hypot(points[node][0], points[node][1]), 1e-17);
      }
      double equilateral = 4 * Math.PI / (edge * edge * Math.sqrt(3) / 4);
      assertTrue(edge > 0.3 || Math.abs(disc.cells() / equilateral - 1) < 0.3, edge + ": " + disc);
    }
  }

  @Test
  void randomStarsKeepTheirAreaAndPerimeter() {
    Random random = new Random(1);
    for (int trial = 0; trial < 120; trial++) {
      int count = 5 + random.nextInt(30);
      double offset = trial % 3 == 0 ? 5e5 : 0;
      double[] corners = new double[2 * count];
      for (int k = 0; k < count; k++) {
        double angle =
            (trial % 2 == 0 ? 2 : -2) * Math.PI * (k + 0.7 * random.nextDouble()) / count;
        double radius = 0.4 + random.nextDouble();
        corners[2 * k] = offset + radius * Math.cos(angle);
        corners[2 * k + 1] = radius * Math.sin(angle);
      }
      double area = 0;
      double perimeter = 0;
      for (int a = 0; a < corners.length; a += 2) {
        int b = (a + 2) % corners.length;
        area += (corners[a] - corners[b]) * (corners[a + 1] + corners[b + 1]) / 2;
        perimeter += Math.hypot(corners[a] - corners[b], corners[a + 1] - corners[b + 1]);
      }
      Mesh star =
          polygon(0.05 + random.nextDouble() / 4, corners)
              .withHole(offset, 0, offset + 0.1, 0, offset, 0.1);
      assertEquals(Math.abs(area) - 0.005, integral(star, "1"), 1e-8);
      assertEquals(perimeter, integralOn(star, "outer", "1"), 1e-8);
      double first = Math.hypot(corners[2] - corners[0], corners[3] - corners[1]);
      assertEquals(first, integralOn(star, "edge1", "1"), 1e-8);
    }
  }

  @Test
  void narrowGapsAndSmallHolesStayWellShaped() {
    Mesh plate =
        polygon(0.1, 0, 0, 4, 0, 4, 1, 2.01, 1, 2.01, 0.5, 2, 0.5, 2, 1, 0, 1, 0, 0)
            .withRoundHole(1, 0.5, 0.49)
            .withRoundHole(3, 0.5, 0.001);
    assertTrue(smallestAngle(plate) > 24.9, "" + smallestAngle(plate));
    assertEquals(2e-3 * Math.PI, integralOn(plate.refined(2), "hole2", "1"), 5e-6);
  }

  @Test
  void badShapesAreRefused() {
    assertRefused("crosses", () -> polygon(0.1, 0, 0, 1, 1, 1, 0, 0, 1));
    assertRefused("touches", () -> polygon(0.1, 0, 0, 1, 0, 2, 0));
    assertRefused("touches", () -> polygon(0.1, 0, 0, 1, 0, 1, 0, 0, 1));
    assertRefused("5 numbers", () -> polygon(0.1, 0, 0, 1, 0, 1));
    assertRefused("positive", () -> disc(1, 0));
    assertRefused("too large", () -> disc(1, 1e-9));
    assertRefused("too large", () -> disc(1, 0.5).refined(40));
    assertRefused("touches the outline", () -> disc(1, 0.1).withRoundHole(0.5, 0, 0.6));
    assertRefused("not lie within", () -> disc(1, 0.1).withRoundHole(0, 0, 2));
    assertRefused(
        "overlaps hole 1", () -> disc(1, 0.1).withRoundHole(0, 0, 0.5).withRoundHole(0, 0, 0.2));
    assertRefused("before it is refined", () -> disc(1, 0.5).refined().withRoundHole(0, 0, 0.2));
  }

  @Test
  void badArraysAreRefusedByTheirRow() {
    double[][] points = {{0, 0}, {1, 0}, {0, 1}, {2, 0}};
    assertRefused(
        "Cell 1, on the points [0, 1, 3], has no area",
        () -> mesh(points, new int[][] {{0, 1, 2}, {0, 1, 3}}));
    assertRefused("Cell 0 is [1, 2, 4]", () -> mesh(points, new int[][] {{1, 2, 4}}));
    assertRefused("repeats", () -> mesh(points, new int[][] {{0, 1, 2}, {2, 1, 0}}));
    assertRefused("4 corners", () -> mesh(points, new int[][] {{0, 1, 2, 3}}));
    int[][] one = {{0, 1, 2}};
    assertRefused("Point 2", () -> mesh(new double[][] {{0, 0}, {1, 0}, {0, Double.NaN}}, one));
    assertRefused("one plane", () -> mesh(new double[][] {{0, 0, 0}, {1, 0, 0}, {0, 1, 1}}, one));
    Mesh spare = mesh(points, one);
    assertEquals(3, spare.free("all").size());
    assertTrue(spare.notes().get(0).contains("point 3"));
    assertEquals(0, error(spare.refined(3).energy("ux^2 + uy^2").boundary("x"), "x"), 1e-7);
  }
}

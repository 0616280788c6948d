package dev.secant.view.internal;

import static dev.secant.Secant.disc;
import static dev.secant.Secant.field;
import static dev.secant.Secant.grid;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.plot;
import static dev.secant.Secant.plotContours;
import static dev.secant.Secant.plotDeformed;
import static dev.secant.Secant.table;
import static dev.secant.grid.Grids.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.grid.SampleMeshes;
import dev.secant.mesh.Mesh;
import dev.secant.run.Result;
import dev.secant.view.Plot;
import dev.secant.view.internal.paint.Pictures;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.XYSeries;

class FieldPlotsTest {
  @Test
  void aContourOfTheRadiusIsACircle() {
    Mesh mesh = disc(1, 0.1).free("all");
    Grid grid = grid(500, 41).over(-1, 1, -1, 1).free("all");
    String radius = "sqrt(x^2 + y^2)";
    for (Field field : List.of(mesh.field(mesh.sample(radius)), grid.field(grid.sample(radius)))) {
      assertEquals(Math.PI, length(series(plotContours(field, 0.5), 0)), 0.02);
    }
  }

  @Test
  void aMeshShowsEachEdgeOnceAndItsOutline() {
    Mesh mesh = disc(1, 0.2);
    Plot plot = plot(mesh);
    // Euler's formula; an edge is two points and a gap.
    assertEquals(3 * (mesh.nodes() + mesh.cells() - 1), series(plot, 0).getXData().length);
    assertEquals(2 * Math.PI, length(series(plot, 1)), 0.02);
  }

  @Test
  void aCubeShowsNineOfItsEdges() {
    var cube = grid(4, 4, 4).fields("u", "v", "w").energy("u^2 + v^2 + w^2 + ux^2 + vx^2 + wx^2");
    assertEquals(9 * 3 * 3, series(plotDeformed(minimize(cube).run()), 0).getXData().length);
  }

  @Test
  void aDeformedShapeMovesByAMultipleOfTheDisplacement() {
    Result stretch =
        minimize(grid(5, 5).fields("u", "v").energy("ux^2 + vy^2").boundary("u", "x/100")).run();
    assertEquals(1.03, series(plotDeformed(stretch, 3), 1).getXMax(), 1e-12);
    assertEquals(1.1, series(plotDeformed(stretch), 1).getXMax(), 1e-12);
    assertRefused(
        "a field for each axis", () -> plotDeformed(minimize(grid(3, 3).energy("u^2")).run()));
    assertRefused("2D field", () -> plotContours(field(stretch).slice(0, 0.5)));
  }

  @Test
  void picturesOfLargeMeshesAreSmall() {
    Field field = SampleMeshes.field(SampleMeshes.ell(2, 366), (x, y, z) -> Math.sin(5 * x) * y);
    assertArrayEquals(field.points(1), table(field).doubleColumn("y").asDoubleArray());
    for (Plot plot : List.of(plot(field), plotContours(field))) {
      assertTrue(Pictures.png(plot, false).length < 40_000);
    }
  }

  private static XYSeries series(Plot plot, int index) {
    return List.copyOf(plot.getSeriesMap().values()).get(index);
  }

  private static double length(XYSeries segments) {
    double[] x = segments.getXData();
    double[] y = segments.getYData();
    double length = 0;
    for (int i = 0; i < x.length; i += 3) {
      length += Math.hypot(x[i + 1] - x[i], y[i + 1] - y[i]);
    }
    return length;
  }
}

package dev.secant.view.internal;

import dev.secant.grid.internal.Simplices;
import dev.secant.grid.internal.Triangulation;
import dev.secant.view.internal.paint.Backdrop;
import dev.secant.view.internal.paint.ChartStyle;
import dev.secant.view.internal.paint.HeatMap;
import dev.secant.view.internal.paint.SeriesPlot;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The boundary of a solid, seen from above and to one side with z up, without its hidden parts. */
final class Surface {
  private static final double AZIMUTH = Math.toRadians(32);
  private static final double ELEVATION = Math.toRadians(24);

  /** Faces that meet at more than this angle have their common edge drawn. */
  private static final double CREASE = Math.toRadians(35);

  private final Simplices solid;
  private final Triangulation flat;
  private final double[] depths;
  private final double depthRounding;

  /** Only the solid's nodes and boundary are used. */
  Surface(Simplices solid) {
    this.solid = solid;
    double[][] at = solid.coordinates();
    double[][] seen = new double[3][solid.nodes()];
    for (int node = 0; node < solid.nodes(); node++) {
      double[] point = project(at[0][node], at[1][node], at[2][node]);
      for (int a = 0; a < 3; a++) {
        seen[a][node] = point[a];
      }
    }
    depths = seen[2];
    DoubleSummaryStatistics range = Fields.finiteRange(depths);
    depthRounding = 1e-6 * (range.getMax() - range.getMin());
    flat = new Triangulation(new Simplices(Arrays.copyOf(seen, 2), solid.boundary(), new int[0]));
  }

  /** A point's place across and up the picture, and its depth behind it. */
  static double[] project(double x, double y, double z) {
    double away = x * Math.sin(AZIMUTH) + y * Math.cos(AZIMUTH);
    return new double[] {
      x * Math.cos(AZIMUTH) - y * Math.sin(AZIMUTH),
      z * Math.cos(ELEVATION) + away * Math.sin(ELEVATION),
      away * Math.cos(ELEVATION) - z * Math.sin(ELEVATION)
    };
  }

  /** The faces as overlapping triangles in the picture. */
  Simplices projection() {
    return flat.simplices();
  }

  /** Nodal values on the nearest faces, with the creases drawn. */
  SeriesPlot heatMap(double[] values, DoubleSummaryStatistics range, String label) {
    HeatMap map =
        new HeatMap(
            (x, y) -> front(values, x, y),
            Meshes.extent(projection()),
            range.getMin(),
            range.getMax(),
            label);
    SeriesPlot plot = new SeriesPlot(new Backdrop(map, true, false));
    Meshes.draw(plot, projection().coordinates(), visible(creases()), ChartStyle.TEXT_COLOUR, 1);
    return plot;
  }

  /** Those of the edges, given as pairs of nodes, whose midpoints no face hides. */
  int[] visible(int[] edges) {
    double[][] seen = projection().coordinates();
    return IntStream.range(0, edges.length / 2)
        .filter(
            edge -> {
              int a = edges[2 * edge];
              int b = edges[2 * edge + 1];
              double x = (seen[0][a] + seen[0][b]) / 2;
              double y = (seen[1][a] + seen[1][b]) / 2;
              return !(front(depths, x, y) < (depths[a] + depths[b]) / 2 - depthRounding);
            })
        .flatMap(edge -> IntStream.of(edges[2 * edge], edges[2 * edge + 1]))
        .toArray();
  }

  /** The sharp edges, as pairs of nodes. */
  int[] creases() {
    int[] faces = solid.boundary();
    Map<List<Integer>, double[]> normals = new HashMap<>();
    IntStream.Builder creases = IntStream.builder();
    for (int k = 0; k < faces.length; k++) {
      int next = faces[k - k % 3 + (k + 1) % 3];
      double[] normal = normal(faces, k - k % 3);
      double[] other =
          normals.put(List.of(Math.min(faces[k], next), Math.max(faces[k], next)), normal);
      if (other != null
          && Math.abs(normal[0] * other[0] + normal[1] * other[1] + normal[2] * other[2])
              < Math.cos(CREASE)) {
        creases.add(faces[k]).add(next);
      }
    }
    return creases.build().toArray();
  }

  private double[] normal(int[] faces, int first) {
    double[] normal = new double[3];
    for (int a = 0; a < 3; a++) {
      double[] p = solid.coordinates()[(a + 1) % 3];
      double[] q = solid.coordinates()[(a + 2) % 3];
      int origin = faces[first];
      normal[a] =
          (p[faces[first + 1]] - p[origin]) * (q[faces[first + 2]] - q[origin])
              - (q[faces[first + 1]] - q[origin]) * (p[faces[first + 2]] - p[origin]);
    }
    double length = Math.hypot(normal[0], Math.hypot(normal[1], normal[2]));
    return Arrays.stream(normal).map(entry -> entry / length).toArray();
  }

  /** The value on the nearest face at a point of the picture, or NaN. */
  private double front(double[] values, double x, double y) {
    double[] point = {x, y};
    double[] weights = new double[3];
    double[] depthAndValue = {Double.POSITIVE_INFINITY, Double.NaN};
    flat.search(
        point,
        face -> {
          if (flat.barycentric(face, point, weights) >= -Triangulation.ROUNDING) {
            double depth = flat.interpolate(depths, face, weights);
            if (depth < depthAndValue[0]) {
              depthAndValue[0] = depth;
              depthAndValue[1] = flat.interpolate(values, face, weights);
            }
          }
          return false;
        });
    return depthAndValue[1];
  }
}

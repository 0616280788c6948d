package dev.secant.grid.internal;

import dev.secant.problem.Structure;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Linear elements on segments, triangles or tetrahedra: point location and integrals. */
public final class Triangulation implements Structure {
  /**
   * How far outside a cell, as a fraction of its height, a point still counts as on it. An arc of
   * radius r leaves an equilateral triangle of side h by 0.14 h/r of its height.
   */
  public static final double NEAR = 0.15;

  /** The rounding error allowed in a barycentric coordinate. */
  public static final double ROUNDING = 1e-10;

  /** So that the fields of one mesh share a tree. A tree does not refer to its key. */
  private static final Map<Simplices, BoxTree> TREES =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Simplices mesh;
  private transient volatile @Nullable BoxTree tree;

  public Triangulation(Simplices mesh) {
    this.mesh = mesh;
  }

  public Simplices simplices() {
    return mesh;
  }

  /** As in messages, such as "mesh of 96 triangles". */
  @Override
  public String toString() {
    String[] cells = {"segment", "triangle", "tetrahedron", "segments", "triangles", "tetrahedra"};
    return "mesh of " + mesh.cells() + " " + cells[mesh.dimension() + (mesh.cells() == 1 ? -1 : 2)];
  }

  /** Offers every cell that holds a point or lies near it, and some more, until one is accepted. */
  public void search(double[] point, IntPredicate accept) {
    BoxTree known = tree;
    if (known == null) {
      known = TREES.computeIfAbsent(mesh, key -> new BoxTree(key, NEAR));
      tree = known;
    }
    known.search(point, accept);
  }

  /**
   * The cell that holds a point, or else the one that it misses by least, or -1.
   *
   * @param tolerance the largest miss, from {@link #ROUNDING} to {@link #NEAR}
   * @param weights overwritten with the barycentric coordinates in that cell
   */
  public int locate(double[] point, double tolerance, double[] weights) {
    int[] best = {-1};
    double[] least = {-tolerance};
    search(
        point,
        cell -> {
          double smallest = barycentric(cell, point, weights);
          if (smallest >= least[0]) {
            least[0] = smallest;
            best[0] = cell;
          }
          return smallest >= 0;
        });
    if (best[0] >= 0 && least[0] < 0) {
      barycentric(best[0], point, weights);
    }
    return best[0];
  }

  /** Interpolates nodal values in a cell. A point outside it moves onto its boundary. */
  public double interpolate(double[] values, int cell, double[] weights) {
    double sum = 0;
    double total = 0;
    for (int k = 0; k <= mesh.dimension(); k++) {
      if (weights[k] > 0) {
        sum += weights[k] * values[mesh.corner(cell, k)];
        total += weights[k];
      }
    }
    return sum / total;
  }

  /** Writes a point's barycentric coordinates in a cell, and returns the smallest. */
  public double barycentric(int cell, double[] point, double[] weights) {
    double whole = 0;
    for (int k = 0; k <= mesh.dimension(); k++) {
      weights[k] = determinant(cell, k, point);
      whole += weights[k];
    }
    double smallest = 1;
    for (int k = 0; k <= mesh.dimension(); k++) {
      weights[k] /= whole;
      smallest = Math.min(smallest, weights[k]);
    }
    return smallest;
  }

  /** A cell's length, area or volume, which is negative for a left-handed order of its corners. */
  public double signedVolume(int cell) {
    double[] corner = new double[mesh.dimension()];
    Arrays.setAll(corner, a -> mesh.coordinates()[a][mesh.corner(cell, 0)]);
    return determinant(cell, 0, corner) / (mesh.dimension() == 3 ? 6 : mesh.dimension());
  }

  /** The exact integral of the interpolant. */
  public double integral(double[] values) {
    double sum = 0;
    for (int cell = 0; cell < mesh.cells(); cell++) {
      double corners = 0;
      for (int k = 0; k <= mesh.dimension(); k++) {
        corners += values[mesh.corner(cell, k)];
      }
      sum += Math.abs(signedVolume(cell)) * corners;
    }
    return sum / (mesh.dimension() + 1);
  }

  /** The determinant of a cell's edges, with corner k moved to a point. */
  private double determinant(int cell, int k, double[] point) {
    double[] x = mesh.coordinates()[0];
    int sign = k % 2 == 0 ? 1 : -1;
    int a = mesh.corner(cell, k == 0 ? 1 : 0);
    double ax = x[a] - point[0];
    if (mesh.dimension() == 1) {
      return sign * ax;
    }
    double[] y = mesh.coordinates()[1];
    int b = mesh.corner(cell, k <= 1 ? 2 : 1);
    double ay = y[a] - point[1];
    double bx = x[b] - point[0];
    double by = y[b] - point[1];
    if (mesh.dimension() == 2) {
      return sign * (ax * by - ay * bx);
    }
    double[] z = mesh.coordinates()[2];
    int c = mesh.corner(cell, k <= 2 ? 3 : 2);
    double cx = x[c] - point[0];
    double cy = y[c] - point[1];
    return sign
        * ((z[a] - point[2]) * (bx * cy - by * cx)
            - (z[b] - point[2]) * (ax * cy - ay * cx)
            + (z[c] - point[2]) * (ax * by - ay * bx));
  }
}

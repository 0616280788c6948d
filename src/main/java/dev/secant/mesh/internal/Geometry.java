package dev.secant.mesh.internal;

import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Simplices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A mesh with its named parts.
 *
 * @param regions the cells of each region, in ascending order
 * @param circles the sides that are known to be round
 * @param notes what reading or making the mesh changed
 * @param parent the mesh that this one refines, if any
 */
public record Geometry(
    Simplices simplices,
    Map<String, Faces> sides,
    Map<String, int[]> regions,
    Map<String, Circle> circles,
    List<String> notes,
    @Nullable Parent parent)
    implements Serializable {
  /** The name of the whole boundary, and of all cells. */
  public static final String ALL = "all";

  /** A node lies on a side of the bounding box within this fraction of the box's width. */
  private static final double ON_BOX = 1e-9;

  /**
   * A coarser mesh.
   *
   * @param ends fine node i halves the edge between the coarse nodes {@code ends[2i]} and {@code
   *     ends[2i + 1]}, which are the same if it is a coarse node itself
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Parent(Geometry geometry, int[] ends) implements Serializable {
    /** Linear interpolation of values at the coarse nodes. */
    public double[] interpolate(double[] coarse) {
      double[] fine = new double[ends.length / 2];
      for (int i = 0; i < fine.length; i++) {
        fine[i] = (coarse[ends[2 * i]] + coarse[ends[2 * i + 1]]) / 2;
      }
      return fine;
    }

    /** Those of the values at the fine nodes that lie at coarse nodes. */
    public double[] inject(double[] fine) {
      double[] coarse = new double[geometry.simplices.nodes()];
      for (int i = 0; i < fine.length; i++) {
        if (ends[2 * i] == ends[2 * i + 1]) {
          coarse[ends[2 * i]] = fine[i];
        }
      }
      return coarse;
    }
  }

  /** The whole boundary. */
  public Faces boundary() {
    return new Faces(simplices.dimension(), simplices.boundary());
  }

  /** With a grid's names for the facets on the bounding box, as far as those names are free. */
  public Geometry withBoxSides() {
    Map<String, Faces> more = new LinkedHashMap<>(sides);
    Faces all = boundary();
    for (int side = 0; side < 2 * simplices.dimension(); side++) {
      double[] position = simplices.coordinates()[side / 2];
      var range = Arrays.stream(all.nodes()).mapToDouble(i -> position[i]).summaryStatistics();
      double end = side % 2 == 0 ? range.getMin() : range.getMax();
      double tolerance = ON_BOX * (range.getMax() - range.getMin());
      IntPredicate onSide = node -> Math.abs(position[node] - end) <= tolerance;
      Faces flat = all.filter(face -> Arrays.stream(all.corners(face)).allMatch(onSide));
      if (flat.count() > 0) {
        more.putIfAbsent(Box.SIDES.get(side), flat);
      }
    }
    return new Geometry(simplices, more, regions, circles, notes, parent);
  }

  @Override
  public String toString() {
    return "mesh of %s nodes and %s %s"
        .formatted(
            simplices.nodes(),
            simplices.cells(),
            simplices.dimension() == 2 ? "triangles" : "tetrahedra");
  }
}

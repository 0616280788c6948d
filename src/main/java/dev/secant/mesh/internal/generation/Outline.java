package dev.secant.mesh.internal.generation;

import dev.secant.mesh.internal.Geometry;
import dev.secant.mesh.internal.Refinement;
import dev.secant.mesh.internal.Topology;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A plane shape with holes, and the length of the edges to mesh it with.
 *
 * @param loops the outer boundary, and then the holes
 * @param feature the size of the smallest edge or gap
 */
public record Outline(double edge, List<Loop> loops, double feature) implements Serializable {
  /** A feature below this fraction of the shape's width is lost in {@link Delaunay}'s integers. */
  private static final double RESOLUTION = 1e-6;

  /** A shape without holes. */
  public static Outline of(double edge, Loop outer) {
    if (!(edge > 0 && Double.isFinite(edge))) {
      throw new IllegalArgumentException(
          "The length of an edge is " + edge + "; give a positive number.");
    }
    Outline outline = new Outline(edge, List.of(outer), outer.clearance());
    outline.requireResolved(outline.feature, "The outline crosses or touches itself");
    Topology.reserve(Math.abs(outer.area()) / (edge * edge * Math.sqrt(3) / 4), 2);
    return outline;
  }

  /** This shape with one more hole. */
  public Outline withHole(Loop hole) {
    String name = "Hole " + loops.size();
    double least = hole.clearance();
    requireResolved(least, name + " crosses or touches itself");
    for (int k = 0; k < loops.size(); k++) {
      Loop other = loops.get(k);
      String which = k == 0 ? "the outline" : "hole " + k;
      double gap = hole.gap(other);
      requireResolved(gap, name + " crosses or touches " + which);
      if (other.contains(hole.x(0), hole.y(0)) != (k == 0)
          || hole.contains(other.x(0), other.y(0))) {
        throw new IllegalArgumentException(
            name + (k == 0 ? " does not lie within " : " overlaps ") + which + "; move it.");
      }
      least = Math.min(least, gap);
    }
    return new Outline(
        edge, Stream.concat(loops.stream(), Stream.of(hole)).toList(), Math.min(feature, least));
  }

  /**
   * Triangulates with edges up to half as long as the smallest feature, and refines that mesh until
   * they have the length asked for. A fine mesh thus has a hierarchy.
   */
  public Geometry mesh() {
    int halvings = Math.max(0, Math.getExponent(feature / 2 / edge));
    Geometry geometry = new Mesher(this, Math.scalb(edge, halvings)).mesh();
    geometry = loops.get(0).circle() == null ? geometry.withBoxSides() : geometry;
    for (int k = 0; k < halvings; k++) {
      geometry = Refinement.of(geometry);
    }
    return geometry;
  }

  /** The longer side of the bounding box. */
  double width() {
    Loop outer = loops.get(0);
    return Math.max(outer.bound(0, 1) - outer.bound(0, -1), outer.bound(1, 1) - outer.bound(1, -1));
  }

  private void requireResolved(double distance, String fault) {
    if (!(distance > RESOLUTION * width())) {
      throw new IllegalArgumentException(
          fault
              + ", or has a detail below a millionth of the shape's width. List each corner once,"
              + " in order along the boundary, and keep boundaries apart.");
    }
  }
}

package dev.secant.mesh.internal;

import java.io.Serializable;

/** A round boundary, onto which refinement moves new nodes. */
public record Circle(double x, double y, double radius) implements Serializable {
  /** The point of the circle that is nearest to another. */
  public double[] nearest(double px, double py) {
    double scale = radius / Math.hypot(px - x, py - y);
    return new double[] {x + scale * (px - x), y + scale * (py - y)};
  }
}

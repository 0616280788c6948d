package dev.secant.mesh.internal.generation;

import dev.secant.linalg.internal.Vectors;
import dev.secant.mesh.internal.Circle;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A closed boundary: a polygon, or a circle.
 *
 * @param corners x₀, y₀, x₁, y₁ and so on; for a circle, one of its points
 */
@SuppressWarnings("ArrayRecordComponent")
public record Loop(double[] corners, @Nullable Circle circle) implements Serializable {
  /** Checking a polygon takes time quadratic in the number of its corners. */
  private static final int MAX_CORNERS = 20_000;

  /** A polygon in either orientation. The first corner may be repeated at the end. */
  public static Loop polygon(double[] given) {
    int length = given.length;
    if (length >= 4 && given[0] == given[length - 2] && given[1] == given[length - 1]) {
      length -= 2;
    }
    if (length < 6 || length % 2 != 0 || length > 2 * MAX_CORNERS) {
      throw new IllegalArgumentException(
          "A polygon takes an x and a y for each of 3 to %s corners, but got %s numbers."
              .formatted(MAX_CORNERS, given.length));
    }
    int bad = Vectors.firstNonFinite(given);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "Corner %s has the coordinate %s; give finite numbers.".formatted(bad / 2, given[bad]));
    }
    return new Loop(Arrays.copyOf(given, length), null);
  }

  public static Loop circle(double x, double y, double radius) {
    if (!(radius > 0 && Double.isFinite(x + y + radius))) {
      throw new IllegalArgumentException(
          "A circle needs a finite centre and a positive radius, but got (%s, %s) and %s."
              .formatted(x, y, radius));
    }
    return new Loop(new double[] {x + radius, y}, new Circle(x, y, radius));
  }

  int count() {
    return corners.length / 2;
  }

  /** Corner {@code count()} is corner 0 again. */
  double x(int corner) {
    return corners[corner == count() ? 0 : 2 * corner];
  }

  double y(int corner) {
    return corners[corner == count() ? 1 : 2 * corner + 1];
  }

  /** The least (sign -1) or greatest (sign 1) coordinate along an axis. */
  double bound(int axis, int sign) {
    if (circle != null) {
      return (axis == 0 ? circle.x() : circle.y()) + sign * circle.radius();
    }
    return sign
        * IntStream.range(0, count())
            .mapToDouble(k -> sign * corners[2 * k + axis])
            .max()
            .orElseThrow();
  }

  /** The area, negative for a clockwise polygon. */
  double area() {
    double area = circle == null ? 0 : Math.PI * circle.radius() * circle.radius();
    for (int k = 0; k < count(); k++) {
      area += side(k, x(0), y(0)) / 2;
    }
    return area;
  }

  boolean contains(double x, double y) {
    if (circle != null) {
      return Math.hypot(x - circle.x(), y - circle.y()) < circle.radius();
    }
    boolean inside = false;
    for (int k = 0; k < count(); k++) {
      inside ^= (y(k) > y) != (y(k + 1) > y) && (side(k, x, y) > 0) == (y(k + 1) > y);
    }
    return inside;
  }

  /**
   * The least distance between a corner and an edge that does not end in it, or 0 if edges cross.
   * For a circle it is the chord that cuts off about 40°.
   */
  double clearance() {
    return circle != null ? 2 * circle.radius() / 3 : cornerGap(this, true);
  }

  /** The least distance from another loop, or 0 if they cross. */
  double gap(Loop other) {
    if (other.circle == null) {
      return circle != null
          ? other.gap(this)
          : Math.min(cornerGap(other, false), other.cornerGap(this, false));
    }
    Circle round = other.circle;
    double nearest = Double.POSITIVE_INFINITY;
    double farthest = 0;
    if (circle != null) {
      double apart = Math.hypot(circle.x() - round.x(), circle.y() - round.y());
      nearest = Math.abs(apart - circle.radius());
      farthest = apart + circle.radius();
    }
    for (int k = 0; circle == null && k < count(); k++) {
      nearest = Math.min(nearest, Math.sqrt(squaredDistance(k, round.x(), round.y())));
      farthest = Math.max(farthest, Math.hypot(x(k) - round.x(), y(k) - round.y()));
    }
    return Math.max(0, Math.max(nearest - round.radius(), round.radius() - farthest));
  }

  private double cornerGap(Loop other, boolean same) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < count(); k++) {
      double left = Math.min(x(k), x(k + 1));
      double right = Math.max(x(k), x(k + 1));
      for (int j = 0; j < other.count(); j++) {
        boolean far =
            Math.min(other.x(j), other.x(j + 1)) > right + least
                || Math.max(other.x(j), other.x(j + 1)) < left - least;
        if (far || (same && (j == k || j == (k + 1) % count()))) {
          continue;
        }
        if (side(k, other.x(j), other.y(j)) * side(k, other.x(j + 1), other.y(j + 1)) < 0
            && other.side(j, x(k), y(k)) * other.side(j, x(k + 1), y(k + 1)) < 0
            && overlap(k, other, j)) {
          return 0;
        }
        least = Math.min(least, Math.sqrt(squaredDistance(k, other.x(j), other.y(j))));
      }
    }
    return least;
  }

  /** Rounding can make separate edges on one line seem to cross; their boxes do not overlap. */
  private boolean overlap(int k, Loop other, int j) {
    return Math.min(x(k), x(k + 1)) <= Math.max(other.x(j), other.x(j + 1))
        && Math.max(x(k), x(k + 1)) >= Math.min(other.x(j), other.x(j + 1))
        && Math.min(y(k), y(k + 1)) <= Math.max(other.y(j), other.y(j + 1))
        && Math.max(y(k), y(k + 1)) >= Math.min(other.y(j), other.y(j + 1));
  }

  /** Positive if a point lies to the left of edge k. */
  private double side(int k, double x, double y) {
    return (x(k + 1) - x(k)) * (y - y(k)) - (y(k + 1) - y(k)) * (x - x(k));
  }

  private double squaredDistance(int k, double x, double y) {
    double ex = x(k + 1) - x(k);
    double ey = y(k + 1) - y(k);
    double along = ((x - x(k)) * ex + (y - y(k)) * ey) / (ex * ex + ey * ey);
    double t = along > 0 ? Math.min(1, along) : 0;
    double dx = x - x(k) - t * ex;
    double dy = y - y(k) - t * ey;
    return dx * dx + dy * dy;
  }
}

package dev.secant.mesh.internal.generation;

import java.util.ArrayDeque;
import java.util.Arrays;

/**
 * A Delaunay triangulation of a square, to which points are added one by one with Lawson's flips.
 * Coordinates are integers, so the orientation of three points is exact and no triangle inverts.
 * Edge e runs from {@code corners[e]} to the next corner of the anticlockwise triangle e / 3.
 */
final class Delaunay {
  /** Coordinates run from 0 to this. */
  static final int SIDE = 1 << 30;

  /** The points 0 to 3 are the corners of the square. */
  static final int FRAME = 4;

  /** A flip needs this margin over rounding errors, so that points on a circle end the flips. */
  private static final double MARGIN = 1e-13;

  private int[] xs = {0, SIDE, SIDE, 0};
  private int[] ys = {0, 0, SIDE, SIDE};
  private int points = FRAME;
  private int[] corners = {0, 1, 2, 0, 2, 3};
  private int[] twins = {-1, -1, 3, 2, -1, -1};
  private int edges = 6;
  private int last;
  private final ArrayDeque<Integer> suspects = new ArrayDeque<>();

  int edges() {
    return edges;
  }

  int origin(int edge) {
    return corners[edge];
  }

  /** The same edge in the neighbouring triangle, or -1 on the square. */
  int twin(int edge) {
    return twins[edge];
  }

  static int next(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }

  /** Adds a point inside the square and returns its number, or -1 if it is there already. */
  int insert(int x, int y) {
    if (points == xs.length) {
      xs = Arrays.copyOf(xs, 2 * points);
      ys = Arrays.copyOf(ys, 2 * points);
      corners = Arrays.copyOf(corners, 12 * points);
      twins = Arrays.copyOf(twins, 12 * points);
    }
    int p = points;
    xs[p] = x;
    ys[p] = y;
    int first = locate(p);
    int onEdge = -1;
    for (int e = first; e < first + 3; e++) {
      if (xs[corners[e]] == x && ys[corners[e]] == y) {
        return -1;
      }
      onEdge = orientation(corners[e], corners[next(e)], p) == 0 ? e : onEdge;
    }
    points++;
    if (onEdge < 0) {
      fan(p, new int[] {first, first + 1, first + 2}, new int[] {first, edges, edges + 3});
    } else {
      int twin = twins[onEdge];
      fan(
          p,
          new int[] {next(onEdge), next(next(onEdge)), next(twin), next(next(twin))},
          new int[] {first, twin / 3 * 3, edges, edges + 3});
    }
    edges += 6;
    while (!suspects.isEmpty()) {
      flipIfIllegal(suspects.pop());
    }
    return p;
  }

  /** Walks from the last triangle towards a point, and returns the first edge of its triangle. */
  private int locate(int p) {
    // Varying the first edge tried keeps the walk from circling.
    for (int step = 0, tried = 0, e = last; tried < 3; step++) {
      if (orientation(corners[e], corners[next(e)], p) < 0) {
        last = twins[e] / 3 * 3;
        e = last + Integer.bitCount(step) % 3;
        tried = 0;
      } else {
        e = next(e);
        tried++;
      }
    }
    return last;
  }

  /** Replaces the triangles within a ring of edges by those that join the ring to a point. */
  private void fan(int p, int[] ring, int[] triangles) {
    int[] origins = new int[ring.length];
    int[] outside = new int[ring.length];
    for (int k = 0; k < ring.length; k++) {
      origins[k] = corners[ring[k]];
      outside[k] = twins[ring[k]];
    }
    for (int k = 0; k < ring.length; k++) {
      int following = (k + 1) % ring.length;
      set(triangles[k], origins[k], origins[following], p, outside[k]);
      link(triangles[k] + 1, triangles[following] + 2);
    }
  }

  /** The edge is the first of its triangle, and lies opposite the new point. */
  private void flipIfIllegal(int edge) {
    int twin = twins[edge];
    if (twin < 0) {
      return;
    }
    int a = corners[edge];
    int b = corners[edge + 1];
    int p = corners[edge + 2];
    int q = corners[next(next(twin))];
    if (inCircle(a, b, p, q) && orientation(a, q, p) > 0 && orientation(q, b, p) > 0) {
      int other = twin / 3 * 3;
      int aq = twins[next(twin)];
      int qb = twins[next(next(twin))];
      int bp = twins[edge + 1];
      set(edge, a, q, p, aq);
      set(other, q, b, p, qb);
      link(other + 1, bp);
      link(edge + 1, other + 2);
    }
  }

  private void set(int triangle, int a, int b, int p, int outside) {
    corners[triangle] = a;
    corners[triangle + 1] = b;
    corners[triangle + 2] = p;
    link(triangle, outside);
    suspects.push(triangle);
  }

  private void link(int edge, int twin) {
    twins[edge] = twin;
    if (twin >= 0) {
      twins[twin] = edge;
    }
  }

  private long orientation(int a, int b, int c) {
    return (long) (xs[b] - xs[a]) * (ys[c] - ys[a]) - (long) (ys[b] - ys[a]) * (xs[c] - xs[a]);
  }

  private boolean inCircle(int a, int b, int c, int q) {
    double first = square(a, q) * orientation(q, b, c);
    double second = square(b, q) * orientation(q, c, a);
    double third = square(c, q) * orientation(q, a, b);
    return first + second + third > MARGIN * (Math.abs(first) + Math.abs(second) + Math.abs(third));
  }

  private double square(int a, int b) {
    double dx = xs[a] - xs[b];
    double dy = ys[a] - ys[b];
    return dx * dx + dy * dy;
  }
}

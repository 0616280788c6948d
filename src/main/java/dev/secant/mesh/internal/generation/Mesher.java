package dev.secant.mesh.internal.generation;

import dev.secant.grid.internal.Simplices;
import dev.secant.mesh.internal.Circle;
import dev.secant.mesh.internal.Faces;
import dev.secant.mesh.internal.Geometry;
import dev.secant.mesh.internal.RowOrder;
import dev.secant.mesh.internal.Topology;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fills an outline with a lattice of equilateral triangles, and repairs the band along the boundary
 * by Ruppert's Delaunay refinement: a boundary segment is split if a point lies in its diametral
 * circle, and a bad triangle gets a point at its circumcentre.
 */
final class Mesher {
  /** The sine of the smallest angle aimed at, 25°. */
  private static final double LEAST_SINE = Math.sin(Math.toRadians(25));

  // In edges: the largest circumradius, and the least distance of the lattice from the boundary.
  private static final double LARGEST_RADIUS = 0.85;
  private static final double LATTICE_GAP = 0.65;

  /** Triangles below this fraction of the smallest feature are left, so sharp corners end. */
  private static final double SMALLEST = 0.25;

  private static final int LEAST_CIRCLE_SEGMENTS = 16;
  private static final int MAX_ROUNDS = 500;

  /** A point. On the boundary it begins a segment, which has the shape on its left. */
  private static final class Point {
    final double x;
    final double y;
    int next = -1;
    int loop;
    int edge;
    boolean corner;

    Point(double x, double y) {
      this.x = x;
      this.y = y;
    }

    double distance(Point other) {
      return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
    }
  }

  private final Outline outline;
  private final double length;
  private final double left;
  private final double bottom;
  private final double scale;
  private final Delaunay delaunay = new Delaunay();
  private final List<Point> points = new ArrayList<>();

  /** The first point of each boundary segment. */
  private final List<Integer> segments = new ArrayList<>();

  Mesher(Outline outline, double length) {
    this.outline = outline;
    this.length = Math.min(length, outline.width());
    left = outline.loops().get(0).bound(0, -1);
    bottom = outline.loops().get(0).bound(1, -1);
    scale = Delaunay.SIDE / (3 * outline.width());
    IntStream.range(0, Delaunay.FRAME).forEach(k -> points.add(new Point(Double.NaN, Double.NaN)));
  }

  Geometry mesh() {
    IntStream.range(0, outline.loops().size()).forEach(this::addLoop);
    addLattice();
    for (int round = 0; round < MAX_ROUNDS; round++) {
      int[] edges = segmentEdges();
      List<Integer> encroached = segments.stream().filter(a -> isEncroached(a, edges[a])).toList();
      encroached.forEach(this::split);
      if (encroached.isEmpty()) {
        int[] triangles = inside(edges);
        if (!improve(triangles)) {
          return geometry(triangles);
        }
      }
    }
    throw tooSharp(points.get(points.size() - 1));
  }

  private int add(Point point) {
    int number =
        delaunay.insert(
            (int) Math.round((point.x - left) * scale + Delaunay.SIDE / 3.0),
            (int) Math.round((point.y - bottom) * scale + Delaunay.SIDE / 3.0));
    if (number < 0) {
      throw tooSharp(point);
    }
    points.add(point);
    return number;
  }

  private static IllegalArgumentException tooSharp(Point near) {
    return new IllegalArgumentException(
        "The shape is too sharp or narrow to mesh near (%s, %s); widen it there."
            .formatted(near.x, near.y));
  }

  private void addLoop(int index) {
    Loop loop = outline.loops().get(index);
    Circle circle = loop.circle();
    int first = points.size();
    for (int edge = 0; edge < loop.count(); edge++) {
      double dx = loop.x(edge + 1) - loop.x(edge);
      double dy = loop.y(edge + 1) - loop.y(edge);
      // A multiple of four puts nodes at the ends of a circle's axes.
      long pieces =
          circle == null
              ? Math.max(1, Math.round(Math.hypot(dx, dy) / length))
              : Math.max(
                  LEAST_CIRCLE_SEGMENTS, 4 * Math.round(Math.PI / 2 * circle.radius() / length));
      Topology.reserve((double) points.size() + pieces, 2);
      for (int k = 0; k < pieces; k++) {
        double angle = 2 * Math.PI * k / pieces;
        Point point =
            circle == null
                ? new Point(loop.x(edge) + dx * k / pieces, loop.y(edge) + dy * k / pieces)
                : new Point(
                    circle.x() + circle.radius() * StrictMath.cos(angle),
                    circle.y() + circle.radius() * StrictMath.sin(angle));
        point.loop = index;
        point.edge = edge;
        point.corner = circle == null && k == 0;
        segments.add(add(point));
      }
    }
    int count = points.size() - first;
    boolean forward = (loop.area() > 0) == (index == 0);
    for (int k = 0; k < count; k++) {
      Point point = points.get(first + k);
      point.next = first + Math.floorMod(forward ? k + 1 : k - 1, count);
      point.edge =
          !forward && point.corner ? Math.floorMod(point.edge - 1, loop.count()) : point.edge;
    }
  }

  /** Row j has its points at (i + j/2) edges from the left, between pairs of crossings. */
  private void addLattice() {
    double rise = length * Math.sqrt(3) / 2;
    Set<List<Integer>> tooClose = new HashSet<>();
    Map<Integer, List<Double>> crossings = new TreeMap<>();
    for (int segment : segments) {
      Point a = points.get(segment);
      Point b = points.get(a.next);
      double from = (a.y - bottom) / rise;
      double to = (b.y - bottom) / rise;
      for (int j = (int) Math.ceil(Math.min(from, to)); j < Math.max(from, to); j++) {
        double x = a.x + (b.x - a.x) * (j - from) / (to - from);
        crossings.computeIfAbsent(j, row -> new ArrayList<>()).add((x - left) / length - j / 2.0);
      }
      for (double t = 0; t < 1; t += 0.5) {
        double row = from + t * (to - from);
        double column = (a.x + t * (b.x - a.x) - left) / length;
        for (int j = (int) Math.floor(row); j <= row + 1; j++) {
          for (int i = (int) Math.floor(column - j / 2.0); i <= column - j / 2.0 + 1; i++) {
            if (Math.hypot(i + j / 2.0 - column, (j - row) * rise / length) < LATTICE_GAP) {
              tooClose.add(List.of(i, j));
            }
          }
        }
      }
    }
    crossings.forEach(
        (j, row) -> {
          Collections.sort(row);
          for (int k = 0; k + 1 < row.size(); k += 2) {
            for (int i = (int) Math.ceil(row.get(k)); i < row.get(k + 1); i++) {
              if (!tooClose.contains(List.of(i, j))) {
                add(new Point(left + (i + j / 2.0) * length, bottom + j * rise));
              }
            }
          }
        });
  }

  /** For each point, the edge of the triangulation along its segment, or -1. */
  private int[] segmentEdges() {
    int[] edges = new int[points.size()];
    Arrays.fill(edges, -1);
    for (int edge = 0; edge < delaunay.edges(); edge++) {
      if (isSegment(edge)) {
        edges[delaunay.origin(edge)] = edge;
      }
    }
    return edges;
  }

  private boolean isSegment(int edge) {
    return origin(edge).next == delaunay.origin(Delaunay.next(edge));
  }

  private Point origin(int edge) {
    return points.get(delaunay.origin(edge));
  }

  private boolean isEncroached(int segment, int edge) {
    return edge < 0 || encroaches(origin(Delaunay.next(Delaunay.next(edge))), segment);
  }

  /** A right angle, as in a square's corner, does not count. */
  private boolean encroaches(Point p, int segment) {
    Point a = points.get(segment);
    Point b = points.get(a.next);
    double product = (a.x - p.x) * (b.x - p.x) + (a.y - p.y) * (b.y - p.y);
    return product < 0 && product < -1e-9 * a.distance(b) * a.distance(b);
  }

  /** Beside a corner the cut is a power of two away, so two edges end up with equal segments. */
  private void split(int segment) {
    Point a = points.get(segment);
    Point b = points.get(a.next);
    double t = 0.5;
    if (a.corner != b.corner) {
      double size = a.distance(b) / length;
      double shell = Math.scalb(1.0, Math.getExponent(2 * size / 3)) / size;
      t = a.corner ? shell : 1 - shell;
    }
    double[] at = {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
    Circle circle = outline.loops().get(a.loop).circle();
    at = circle == null ? at : circle.nearest(at[0], at[1]);
    Point middle = new Point(at[0], at[1]);
    middle.next = a.next;
    middle.loop = a.loop;
    middle.edge = a.edge;
    a.next = add(middle);
    segments.add(a.next);
  }

  /** The first edges of the triangles that can be reached without crossing a segment. */
  private int[] inside(int[] edges) {
    BitSet reached = new BitSet();
    ArrayDeque<Integer> open = new ArrayDeque<>(List.of(edges[segments.get(0)] / 3));
    reached.set(open.getFirst());
    while (!open.isEmpty()) {
      int first = 3 * open.pop();
      for (int edge = first; edge < first + 3; edge++) {
        int neighbour = delaunay.twin(edge) / 3;
        if (!isSegment(edge) && !reached.get(neighbour)) {
          reached.set(neighbour);
          open.push(neighbour);
        }
      }
    }
    return reached.stream().map(triangle -> 3 * triangle).toArray();
  }

  /** Attends to the bad triangles, and returns whether there were any. */
  private boolean improve(int[] triangles) {
    int before = points.size();
    int[] corners = corners(triangles);
    Set<Integer> encroached = new TreeSet<>();
    for (int t = 0; t < triangles.length; t++) {
      int first = triangles[t];
      // A triangle that an insertion has changed has the new point as its last corner.
      Point centre = delaunay.origin(first + 2) == corners[3 * t + 2] ? centreIfBad(first) : null;
      if (centre != null) {
        List<Integer> hit = segments.stream().filter(a -> encroaches(centre, a)).toList();
        encroached.addAll(hit);
        if (hit.isEmpty()) {
          add(centre);
        }
      }
    }
    encroached.forEach(this::split);
    return points.size() > before;
  }

  private @Nullable Point centreIfBad(int first) {
    Point a = origin(first);
    Point b = origin(first + 1);
    Point c = origin(first + 2);
    double ab = a.distance(b);
    double ac = a.distance(c);
    double cross = 2 * ((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
    double dx = ((c.y - a.y) * ab * ab - (b.y - a.y) * ac * ac) / cross;
    double dy = ((b.x - a.x) * ac * ac - (c.x - a.x) * ab * ab) / cross;
    double radius = Math.sqrt(dx * dx + dy * dy);
    double shortest = Math.min(Math.min(ab, ac), b.distance(c));
    boolean thin =
        shortest < 2 * radius * LEAST_SINE
            && shortest > SMALLEST * Math.min(length, outline.feature());
    return thin || radius > LARGEST_RADIUS * length ? new Point(a.x + dx, a.y + dy) : null;
  }

  private int[] corners(int[] triangles) {
    int[] corners = new int[3 * triangles.length];
    Arrays.setAll(corners, at -> delaunay.origin(triangles[at / 3] + at % 3));
    return corners;
  }

  private Geometry geometry(int[] triangles) {
    int[] corners = corners(triangles);
    BitSet inCells = new BitSet();
    Arrays.stream(corners).forEach(inCells::set);
    int[] used = inCells.stream().toArray();
    double[][] coordinates = {
      Arrays.stream(used).mapToDouble(p -> points.get(p).x).toArray(),
      Arrays.stream(used).mapToDouble(p -> points.get(p).y).toArray()
    };
    int[] order = RowOrder.nodes(coordinates);
    Arrays.setAll(coordinates, axis -> RowOrder.gather(coordinates[axis], order));
    int[] numbers = new int[points.size()];
    IntStream.range(0, order.length).forEach(node -> numbers[used[order[node]]] = node);
    Arrays.setAll(corners, at -> numbers[corners[at]]);

    Map<String, IntStream.Builder> named = new LinkedHashMap<>();
    Map<String, Circle> circles = new LinkedHashMap<>();
    for (int segment : segments) {
      Point a = points.get(segment);
      Circle circle = outline.loops().get(a.loop).circle();
      String name = a.loop == 0 ? "outer" : "hole" + a.loop;
      for (String side :
          a.loop == 0 && circle == null ? List.of(name, "edge" + (a.edge + 1)) : List.of(name)) {
        named
            .computeIfAbsent(side, k -> IntStream.builder())
            .add(numbers[segment])
            .add(numbers[a.next]);
      }
      if (circle != null) {
        circles.put(name, circle);
      }
    }
    Map<String, Faces> sides = new LinkedHashMap<>();
    named.forEach((name, nodes) -> sides.put(name, new Faces(2, nodes.build().toArray())));
    Simplices simplices = Topology.checked(coordinates, corners, cell -> "Cell " + cell);
    return new Geometry(simplices, sides, Map.of(), circles, List.of(), null);
  }
}

package dev.secant.mesh.internal;

import dev.secant.grid.internal.Simplices;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Halves every edge: a triangle becomes four, and a tetrahedron eight. */
public final class Refinement {
  /** For each number of corners, the ends of the edges. Edge e gives the point width + e. */
  private static final int[][] EDGES = {
    {}, {}, {0, 1}, {0, 1, 1, 2, 0, 2}, {0, 1, 1, 2, 0, 2, 0, 3, 1, 3, 2, 3}
  };

  /** The children in those points. A tetrahedron's inner four are in {@link #OCTAHEDRA}. */
  private static final int[][] CHILDREN = {
    {},
    {0},
    {0, 2, 2, 1},
    {0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5},
    {0, 4, 6, 7, 4, 1, 5, 8, 6, 5, 2, 9, 7, 8, 9, 3}
  };

  /** The inner octahedron cut along each of its diagonals. The shortest keeps cells in shape. */
  private static final int[][] OCTAHEDRA = {
    {4, 9, 5, 6, 4, 9, 6, 7, 4, 9, 7, 8, 4, 9, 8, 5},
    {5, 7, 6, 4, 5, 7, 9, 6, 5, 7, 8, 9, 5, 7, 4, 8},
    {6, 8, 4, 5, 6, 8, 5, 9, 6, 8, 9, 7, 6, 8, 7, 4}
  };

  private final Geometry coarse;
  private final int nodes;

  /** The edges from node a to higher nodes end at {@code uppers[starts[a]]} and so on. */
  private final int[] starts;

  private final int[] uppers;

  /** The number in the fine mesh of each coarse node, and then of each edge's midpoint. */
  private final int[] numbers;

  private final int[] ends;
  private final double[][] coordinates;

  private Refinement(Geometry coarse) {
    this.coarse = coarse;
    nodes = coarse.simplices().nodes();
    starts = new int[nodes + 1];
    uppers = findEdges(coarse.simplices(), starts);
    int[] pairs = new int[2 * (nodes + uppers.length)];
    for (int a = 0; a < nodes; a++) {
      pairs[2 * a] = a;
      pairs[2 * a + 1] = a;
      for (int edge = starts[a]; edge < starts[a + 1]; edge++) {
        pairs[2 * (nodes + edge)] = a;
        pairs[2 * (nodes + edge) + 1] = uppers[edge];
      }
    }
    coordinates =
        Arrays.stream(coarse.simplices().coordinates())
            .map(new Geometry.Parent(coarse, pairs)::interpolate)
            .toArray(double[][]::new);
    coarse.circles().forEach(this::followCircle);
    int[] order = RowOrder.nodes(coordinates);
    Arrays.setAll(coordinates, axis -> RowOrder.gather(coordinates[axis], order));
    numbers = RowOrder.inverse(order);
    ends = new int[pairs.length];
    for (int i = 0; i < order.length; i++) {
      ends[2 * i] = pairs[2 * order[i]];
      ends[2 * i + 1] = pairs[2 * order[i] + 1];
    }
  }

  /** The refined mesh. Its nodes are in {@link RowOrder}, and a cell's children are consecutive. */
  public static Geometry of(Geometry coarse) {
    int dimension = coarse.simplices().dimension();
    int children = 1 << dimension;
    Topology.reserve((double) children * coarse.simplices().cells(), dimension);
    Refinement halved = new Refinement(coarse);
    Map<String, Faces> sides = new LinkedHashMap<>(coarse.sides());
    sides.replaceAll((name, faces) -> halved.split(faces));
    Map<String, int[]> regions = new LinkedHashMap<>(coarse.regions());
    regions.replaceAll(
        (name, cells) ->
            IntStream.range(0, cells.length * children)
                .map(i -> cells[i / children] * children + i % children)
                .toArray());
    Simplices simplices =
        new Simplices(
            halved.coordinates,
            halved.split(new Faces(dimension + 1, coarse.simplices().corners())).nodes(),
            halved.split(coarse.boundary()).nodes());
    return new Geometry(
        simplices,
        sides,
        regions,
        coarse.circles(),
        coarse.notes(),
        new Geometry.Parent(coarse, halved.ends));
  }

  private static int[] findEdges(Simplices mesh, int[] starts) {
    int width = mesh.dimension() + 1;
    int[] corners = mesh.corners();
    Buckets around = Buckets.of(corners, mesh.nodes());
    int[] seenFrom = new int[mesh.nodes()];
    Arrays.fill(seenFrom, -1);
    IntStream.Builder uppers = IntStream.builder();
    for (int a = 0; a < mesh.nodes(); a++) {
      starts[a + 1] = starts[a];
      for (int i = around.starts()[a]; i < around.starts()[a + 1]; i++) {
        int first = around.items()[i] / width * width;
        for (int at = first; at < first + width; at++) {
          if (corners[at] > a && seenFrom[corners[at]] != a) {
            seenFrom[corners[at]] = a;
            uppers.add(corners[at]);
            starts[a + 1]++;
          }
        }
      }
    }
    return uppers.build().toArray();
  }

  /** The position of an edge's midpoint before the nodes are ordered. */
  private int midpoint(int a, int b) {
    int edge = starts[Math.min(a, b)];
    while (uppers[edge] != Math.max(a, b)) {
      edge++;
    }
    return nodes + edge;
  }

  private void followCircle(String side, Circle circle) {
    int[] edges = Objects.requireNonNull(coarse.sides().get(side)).nodes();
    for (int at = 0; at < edges.length; at += 2) {
      int node = midpoint(edges[at], edges[at + 1]);
      double[] point = circle.nearest(coordinates[0][node], coordinates[1][node]);
      coordinates[0][node] = point[0];
      coordinates[1][node] = point[1];
    }
  }

  private Faces split(Faces faces) {
    int width = faces.width();
    int[] children = new int[faces.nodes().length << (width - 1)];
    Parallel.blocks(
        faces.count(),
        (from, to) -> {
          int[] points = new int[width + EDGES[width].length / 2];
          for (int face = from; face < to; face++) {
            split(faces.nodes(), face * width, width, points, children);
          }
        });
    return new Faces(width, children);
  }

  private void split(int[] corners, int first, int width, int[] points, int[] children) {
    int[] edges = EDGES[width];
    for (int k = 0; k < width; k++) {
      points[k] = numbers[corners[first + k]];
    }
    for (int e = 0; e < edges.length; e += 2) {
      points[width + e / 2] =
          numbers[midpoint(corners[first + edges[e]], corners[first + edges[e + 1]])];
    }
    int at = first << (width - 1);
    for (int point : CHILDREN[width]) {
      children[at++] = points[point];
    }
    if (width == 4) {
      int[] best = OCTAHEDRA[0];
      for (int[] cut : OCTAHEDRA) {
        best = diagonal(cut, points) < diagonal(best, points) ? cut : best;
      }
      for (int point : best) {
        children[at++] = points[point];
      }
    }
  }

  private double diagonal(int[] cut, int[] points) {
    double square = 0;
    for (double[] position : coordinates) {
      double difference = position[points[cut[0]]] - position[points[cut[1]]];
      square += difference * difference;
    }
    return square;
  }
}

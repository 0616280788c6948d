package dev.secant.grid.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Where a linear interpolant on a mesh has one value: segments across triangles, or triangles
 * across tetrahedra. It gives contours and, for a coordinate, slices.
 */
public final class LevelSet {
  /** The point at a fraction of the way from one node to another. */
  private record Crossing(int from, int to, double fraction) {}

  private final double[] heights;
  private final double level;
  private final int cellSize;
  private final List<Crossing> points = new ArrayList<>();
  private final Map<Crossing, Integer> numbers = new HashMap<>();

  /** The cells by their sorted corners. A facet in the level set is found from both its sides. */
  private final Map<List<Integer>, int[]> cells = new LinkedHashMap<>();

  public LevelSet(Simplices mesh, double[] heights, double level) {
    this.heights = heights;
    this.level = level;
    cellSize = mesh.dimension();
    int[] below = new int[4];
    int[] on = new int[4];
    int[] above = new int[4];
    for (int cell = 0; cell < mesh.cells(); cell++) {
      int belowCount = 0;
      int onCount = 0;
      int aboveCount = 0;
      for (int k = 0; k <= cellSize; k++) {
        int node = mesh.corner(cell, k);
        if (heights[node] < level) {
          below[belowCount++] = node;
        } else if (heights[node] > level) {
          above[aboveCount++] = node;
        } else if (heights[node] == level) {
          on[onCount++] = node;
        }
      }
      // One point for each node on the level and each edge across it: a simplex or a quadrilateral.
      int count = onCount + belowCount * aboveCount;
      if (count >= cellSize && onCount <= cellSize) {
        int[] found = new int[count];
        for (int k = 0; k < count; k++) {
          int edge = k - onCount;
          found[k] =
              edge < 0
                  ? number(on[k], on[k])
                  : number(below[edge / aboveCount], above[edge % aboveCount]);
        }
        for (int first = 0; first + cellSize <= count; first++) {
          int[] corners = Arrays.copyOfRange(found, first, first + cellSize);
          cells.putIfAbsent(Arrays.stream(corners).sorted().boxed().toList(), corners);
        }
      }
    }
  }

  /** The points of the cells, one cell after another. */
  public int[] corners() {
    return cells.values().stream().flatMapToInt(Arrays::stream).toArray();
  }

  /** Nodal values, such as a coordinate, at the points of the level set. */
  public double[] interpolate(double[] values) {
    return points.stream()
        .mapToDouble(
            p ->
                values[p.from] == values[p.to]
                    ? values[p.from]
                    : (1 - p.fraction) * values[p.from] + p.fraction * values[p.to])
        .toArray();
  }

  /** The level set as a mesh in the given coordinates of the nodes, which are one axis fewer. */
  public Simplices mesh(List<double[]> coordinates) {
    Map<List<Integer>, Boolean> once = new LinkedHashMap<>();
    for (List<Integer> cell : cells.keySet()) {
      for (int corner : cell) {
        once.merge(cell.stream().filter(c -> c != corner).toList(), true, (a, b) -> false);
      }
    }
    int[] boundary =
        once.entrySet().stream()
            .filter(Map.Entry::getValue)
            .flatMapToInt(facet -> facet.getKey().stream().flatMapToInt(IntStream::of))
            .toArray();
    return new Simplices(
        coordinates.stream().map(this::interpolate).toArray(double[][]::new), corners(), boundary);
  }

  private int number(int from, int to) {
    double fraction = from == to ? 0 : (level - heights[from]) / (heights[to] - heights[from]);
    return numbers.computeIfAbsent(
        new Crossing(from, to, fraction),
        crossing -> {
          points.add(crossing);
          return points.size() - 1;
        });
  }
}

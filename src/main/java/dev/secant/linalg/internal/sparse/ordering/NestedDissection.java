package dev.secant.linalg.internal.sparse.ordering;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.parallel.SharedPoll;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Nested dissection: a separator comes after the two sides that it splits, and each side is ordered
 * in the same way. Small parts get minimum degree, which also sees the separators around them
 * (Pellegrini, Roman and Amestoy, Concurrency 12, 2000).
 */
final class NestedDissection {
  /** Parts are left to minimum degree from this size, or from this fraction of the whole. */
  private static final int SMALL_PART = 200;

  private static final int PARTS = 256;

  /** The vertices from {@code order[from]} up to {@code order[to]}. */
  private record Part(int from, int to) {}

  private final Graph graph;
  private final int[] order;
  private final int[] position;
  private final Runnable poll;

  private NestedDissection(Graph graph, Runnable poll) {
    this.graph = graph;
    this.poll = new SharedPoll(poll);
    order = new int[graph.size];
    Arrays.setAll(order, v -> v);
    position = order.clone();
  }

  /** The vertices in the order of their elimination. */
  static int[] order(Graph graph, Runnable poll) {
    NestedDissection state = new NestedDissection(graph, poll);
    boolean[] dense = graph.denseVertices();
    byte[] sides = new byte[graph.size];
    for (int v = 0; v < graph.size; v++) {
      sides[v] = dense[v] ? Separator.BETWEEN : 0;
    }
    List<Part> parts = state.split(new Part(0, graph.size), sides);
    while (!parts.isEmpty()) {
      parts = state.dissectAll(parts);
    }
    return state.order;
  }

  /** No edge joins two parts, so each task reads and writes only positions that no other moves. */
  private List<Part> dissectAll(List<Part> parts) {
    List<List<Part>> results = new ArrayList<>();
    parts.forEach(part -> results.add(new ArrayList<>()));
    Parallel.tasks(parts.size(), k -> results.get(k).addAll(dissect(parts.get(k))));
    return results.stream().flatMap(List::stream).toList();
  }

  /** Orders a part, or else splits it and returns its sides. */
  private List<Part> dissect(Part part) {
    int size = part.to - part.from;
    if (size > Math.max(SMALL_PART, graph.size / PARTS)) {
      List<Part> sides = split(part, Separator.of(subgraph(part), poll));
      if (sides.size() == 2) {
        return sides;
      }
    }
    rearrange(part, MinimumDegree.order(withBoundary(part), size, poll));
    return List.of();
  }

  /** Puts side 0 first, then side 1, then the separator. Returns the sides that are not empty. */
  private List<Part> split(Part part, byte[] sides) {
    int[] sideOf = new int[sides.length];
    Arrays.setAll(sideOf, v -> sides[v]);
    Groups groups = new Groups(3, sideOf);
    rearrange(part, groups.members);
    List<Part> parts = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      if (groups.starts[side + 1] > groups.starts[side]) {
        parts.add(new Part(part.from + groups.starts[side], part.from + groups.starts[side + 1]));
      }
    }
    return parts;
  }

  private void rearrange(Part part, int[] localOrder) {
    int[] old = Arrays.copyOfRange(order, part.from, part.to);
    for (int k = 0; k < old.length; k++) {
      order[part.from + k] = old[localOrder[k]];
      position[old[localOrder[k]]] = part.from + k;
    }
  }

  private int edges(Part part) {
    int edges = 0;
    for (int k = part.from; k < part.to; k++) {
      edges += graph.degree(order[k]);
    }
    return edges;
  }

  private Graph subgraph(Part part) {
    int size = part.to - part.from;
    int[] starts = new int[size + 1];
    int[] neighbours = new int[edges(part)];
    int[] weights = new int[size];
    int count = 0;
    for (int k = 0; k < size; k++) {
      int v = order[part.from + k];
      for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
        int at = position[graph.neighbours[p]];
        if (at < part.to) {
          neighbours[count++] = at - part.from;
        }
      }
      starts[k + 1] = count;
      weights[k] = graph.weights[v];
    }
    return new Graph(size, starts, neighbours, weights);
  }

  /** The subgraph of a part, followed by its neighbours in separators with their edges into it. */
  private Graph withBoundary(Part part) {
    int size = part.to - part.from;
    int edges = edges(part);
    int[] starts = new int[size + edges + 1];
    int[] weights = new int[size + edges];
    int[] neighbours = new int[2 * edges];
    // Each edge that leaves the part: its outer vertex, then its place in neighbours.
    long[] leaving = new long[edges];
    int[] innerVertex = new int[edges];
    int leavingCount = 0;
    int count = 0;
    for (int k = 0; k < size; k++) {
      int v = order[part.from + k];
      for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++, count++) {
        neighbours[count] = position[graph.neighbours[p]] - part.from;
        innerVertex[count] = k;
        if (neighbours[count] >= size) {
          leaving[leavingCount++] = (long) graph.neighbours[p] << 32 | count;
        }
      }
      starts[k + 1] = count;
      weights[k] = graph.weights[v];
    }
    Arrays.sort(leaving, 0, leavingCount);
    for (int e = 0; e < leavingCount; e++) {
      int outer = (int) (leaving[e] >> 32);
      if (e == 0 || outer != (int) (leaving[e - 1] >> 32)) {
        weights[size++] = graph.weights[outer];
      }
      neighbours[(int) leaving[e]] = size - 1;
      neighbours[count++] = innerVertex[(int) leaving[e]];
      starts[size] = count;
    }
    return new Graph(size, starts, neighbours, weights);
  }
}

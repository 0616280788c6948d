package dev.secant.linalg.internal.sparse.ordering;

import java.util.Arrays;

/**
 * A small set of vertices that splits a graph into two sides, by the multilevel method (Karypis and
 * Kumar, SIAM J. Sci. Comput. 20, 1998). It is found on a coarse graph, and improved on each finer
 * one by the moves of Fiduccia and Mattheyses.
 */
final class Separator {
  /** The part of the separator's own vertices. The sides are parts 0 and 1. */
  static final byte BETWEEN = 2;

  private static final int COARSEST = 100;

  /** Coarsening ends when it keeps more than this fraction of the vertices. */
  private static final double STALLED = 0.9;

  /** The most that one side may weigh, as a fraction of the whole. */
  private static final double LARGEST_SIDE = 0.62;

  /** The number of seeds on the coarsest graph. */
  private static final int SEEDS = 5;

  /** A pass ends after this many moves without improvement, or three for each separator vertex. */
  private static final int MOST_IDLE_MOVES = 1000;

  private static final int MOST_PASSES = 16;

  private final Graph graph;
  private final byte[] parts;
  private final int[] partWeights = new int[3];
  private final double largestSide;
  private final VertexQueue queue = new VertexQueue();

  /** How much the separator gains in weight if one of its vertices moves to the growing side. */
  private final int[] costs;

  /** The separator at the start of a pass, then each vertex v that entered it, or ~v if it left. */
  private int[] log = new int[64];

  private int logged;

  private Separator(Graph graph, byte[] parts) {
    this.graph = graph;
    this.parts = parts;
    costs = new int[graph.size];
    for (int v = 0; v < graph.size; v++) {
      partWeights[parts[v]] += graph.weights[v];
      if (parts[v] == BETWEEN) {
        record(v);
      }
    }
    largestSide = LARGEST_SIDE * (partWeights[0] + partWeights[1] + partWeights[BETWEEN]);
  }

  /** The part of each vertex. No edge joins parts 0 and 1. */
  static byte[] of(Graph graph, Runnable poll) {
    int[] edgeWeights = new int[graph.starts[graph.size]];
    Arrays.fill(edgeWeights, 1);
    return of(graph, edgeWeights, 2 + 2 * (graph.totalWeight() / COARSEST), poll);
  }

  private static byte[] of(Graph graph, int[] edgeWeights, int heaviest, Runnable poll) {
    poll.run();
    if (graph.size > COARSEST) {
      Coarsening coarse = new Coarsening(graph, edgeWeights, heaviest);
      if (coarse.graph.size <= STALLED * graph.size) {
        byte[] coarseParts = of(coarse.graph, coarse.edgeWeights, heaviest, poll);
        byte[] parts = new byte[graph.size];
        for (int v = 0; v < graph.size; v++) {
          parts[v] = coarseParts[coarse.coarseOf[v]];
        }
        return new Separator(graph, parts).refined().parts;
      }
    }
    Separator best = grown(graph, 0).refined();
    for (int k = 1; k < SEEDS; k++) {
      Separator other = grown(graph, (int) ((Groups.hash(k) >>> 1) % graph.size)).refined();
      best = other.quality() < best.quality() ? other : best;
    }
    return best.parts;
  }

  /** Grows side 0 breadth first from a seed, until it is as heavy as side 1. */
  private static Separator grown(Graph graph, int seed) {
    byte[] parts = new byte[graph.size];
    Arrays.fill(parts, (byte) 1);
    int[] reached = new int[graph.size];
    int excess = graph.totalWeight();
    for (int head = 0, tail = 0, next = seed; excess > 0; head++) {
      if (head == tail) {
        while (parts[next] != 1) {
          next = (next + 1) % graph.size;
        }
        reached[tail++] = next;
        excess -= graph.weights[next];
      }
      int v = reached[head];
      parts[v] = 0;
      excess -= graph.weights[v];
      for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
        int other = graph.neighbours[p];
        if (parts[other] == 1) {
          parts[other] = BETWEEN;
          reached[tail++] = other;
          excess -= graph.weights[other];
        }
      }
    }
    return new Separator(graph, parts);
  }

  /** Less is better: the separator's weight, and a little for unequal sides. */
  private double quality() {
    double imbalance = (partWeights[0] - partWeights[1]) / largestSide;
    return (partWeights[BETWEEN] + 1) * (1 + imbalance * imbalance / 2);
  }

  private Separator refined() {
    int side = partWeights[0] < partWeights[1] ? 0 : 1;
    for (int pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++) {
      failures = grow(side) ? 0 : failures + 1;
      side = 1 - side;
    }
    return this;
  }

  /** Moves the cheapest vertices to one side, and keeps the best state. Returns if it improved. */
  private boolean grow(int side) {
    int initial = logged;
    queue.clear();
    for (int k = 0; k < initial; k++) {
      enqueue(log[k], 1 - side);
    }
    double best = quality();
    int bestLogged = initial;
    int idle = 0;
    while (!queue.isEmpty() && idle < Math.min(MOST_IDLE_MOVES, 3 * initial)) {
      int v = queue.remove();
      if (parts[v] == BETWEEN && partWeights[side] + graph.weights[v] <= largestSide) {
        moveOut(v, side);
        idle++;
        if (quality() < best) {
          best = quality();
          bestLogged = logged;
          idle = 0;
        }
      }
    }
    while (logged > bestLogged) {
      int entry = log[--logged];
      assign(entry < 0 ? ~entry : entry, entry < 0 ? BETWEEN : 1 - side);
    }
    logged = 0;
    for (int k = 0; k < bestLogged; k++) {
      if (log[k] >= 0 && parts[log[k]] == BETWEEN) {
        log[logged++] = log[k];
      }
    }
    return bestLogged > initial;
  }

  /** Moves a vertex to a side, which draws its neighbours on the other into the separator. */
  private void moveOut(int v, int side) {
    assign(v, side);
    record(~v);
    for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
      int drawn = graph.neighbours[p];
      if (parts[drawn] == 1 - side) {
        assign(drawn, BETWEEN);
        record(drawn);
        enqueue(drawn, 1 - side);
        for (int q = graph.starts[drawn]; q < graph.starts[drawn + 1]; q++) {
          int other = graph.neighbours[q];
          if (parts[other] == BETWEEN) {
            costs[other] -= graph.weights[drawn];
            queue.add(other, costs[other]);
          }
        }
      }
    }
  }

  private void enqueue(int v, int shrinkingSide) {
    int cost = -graph.weights[v];
    for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
      int other = graph.neighbours[p];
      cost += parts[other] == shrinkingSide ? graph.weights[other] : 0;
    }
    costs[v] = cost;
    queue.add(v, cost);
  }

  private void assign(int v, int part) {
    partWeights[parts[v]] -= graph.weights[v];
    partWeights[part] += graph.weights[v];
    parts[v] = (byte) part;
  }

  private void record(int entry) {
    if (logged == log.length) {
      log = Arrays.copyOf(log, 2 * logged);
    }
    log[logged++] = entry;
  }
}

package dev.secant.linalg.internal.sparse.ordering;

import java.util.Arrays;

/** A graph of about half the size, made by contracting a matching of heavy edges. */
final class Coarsening {
  private static final int UNMATCHED = -1;

  final Graph graph;

  /** The number of original edges behind each entry of the coarse graph's neighbours. */
  final int[] edgeWeights;

  /** The coarse vertex of each fine one. */
  final int[] coarseOf;

  /** Takes the fine graph with its edge weights, and the most that a coarse vertex may weigh. */
  Coarsening(Graph fine, int[] fineEdgeWeights, int heaviest) {
    coarseOf = new int[fine.size];
    int[] partners = new int[fine.size];
    int size = match(fine, fineEdgeWeights, heaviest, partners);
    int[] starts = new int[size + 1];
    int[] weights = new int[size];
    int[] neighbours = new int[fine.starts[fine.size] - 2 * (fine.size - size)];
    edgeWeights = new int[neighbours.length];
    graph = new Graph(size, starts, neighbours, weights);
    int[] placeOf = new int[size];
    Arrays.fill(placeOf, -1);
    for (int v = 0; v < fine.size; v++) {
      if (partners[v] >= v) {
        starts[coarseOf[v] + 1] = starts[coarseOf[v]];
        contract(fine, fineEdgeWeights, v, placeOf);
        if (partners[v] > v) {
          contract(fine, fineEdgeWeights, partners[v], placeOf);
        }
      }
    }
  }

  /** Visits the vertices in order, for the cache's sake. Returns the number of coarse vertices. */
  private int match(Graph fine, int[] fineEdgeWeights, int heaviest, int[] partners) {
    Arrays.fill(partners, UNMATCHED);
    int size = 0;
    for (int v = 0; v < fine.size; v++) {
      if (partners[v] == UNMATCHED) {
        int partner = heaviestNeighbour(fine, fineEdgeWeights, v, heaviest, partners);
        partners[v] = partner;
        partners[partner] = v;
        coarseOf[v] = size;
        coarseOf[partner] = size++;
      }
    }
    return size;
  }

  /** A hash breaks ties. Otherwise a grid coarsens into boxes, and hides its oblique separators. */
  private static int heaviestNeighbour(
      Graph fine, int[] fineEdgeWeights, int v, int heaviest, int[] partners) {
    int best = v;
    long bestScore = 0;
    int room = heaviest - fine.weights[v];
    for (int p = fine.starts[v]; p < fine.starts[v + 1]; p++) {
      int other = fine.neighbours[p];
      if (partners[other] == UNMATCHED && fine.weights[other] <= room) {
        long score = (long) fineEdgeWeights[p] << 32 | Groups.hash(p) >>> 32;
        if (score > bestScore) {
          bestScore = score;
          best = other;
        }
      }
    }
    return best;
  }

  /** Adds a fine vertex to the last coarse one. */
  private void contract(Graph fine, int[] fineEdgeWeights, int v, int[] placeOf) {
    int coarse = coarseOf[v];
    int first = graph.starts[coarse];
    int end = graph.starts[coarse + 1];
    for (int p = fine.starts[v]; p < fine.starts[v + 1]; p++) {
      int other = coarseOf[fine.neighbours[p]];
      if (other != coarse) {
        if (placeOf[other] < first) {
          graph.neighbours[end] = other;
          placeOf[other] = end++;
        }
        edgeWeights[placeOf[other]] += fineEdgeWeights[p];
      }
    }
    graph.starts[coarse + 1] = end;
    graph.weights[coarse] += fine.weights[v];
  }
}

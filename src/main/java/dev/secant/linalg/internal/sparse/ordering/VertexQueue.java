package dev.secant.linalg.internal.sparse.ordering;

import java.util.Arrays;

/**
 * A binary heap of vertices: least key first, and among equal keys the latest. A key is lowered by
 * adding the vertex again, so the caller has to skip the vertices that it has already taken.
 */
final class VertexQueue {
  /** The key in the high half, and the complement of the number of the addition in the low half. */
  private long[] heap = new long[64];

  private int[] vertices = new int[64];
  private int size;
  private int added;

  void clear() {
    size = 0;
    added = 0;
  }

  boolean isEmpty() {
    return size == 0;
  }

  void add(int vertex, int key) {
    if (added == vertices.length) {
      vertices = Arrays.copyOf(vertices, 2 * added);
      heap = Arrays.copyOf(heap, 2 * added);
    }
    long entry = (long) key << 32 | Integer.toUnsignedLong(~added);
    vertices[added++] = vertex;
    int at = size++;
    for (; at > 0 && heap[(at - 1) / 2] > entry; at = (at - 1) / 2) {
      heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = entry;
  }

  int remove() {
    int vertex = vertices[~(int) heap[0]];
    long entry = heap[--size];
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && heap[child + 1] < heap[child] ? 1 : 0;
      if (heap[child] > entry) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = entry;
    return vertex;
  }
}

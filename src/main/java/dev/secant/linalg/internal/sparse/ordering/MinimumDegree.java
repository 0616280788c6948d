package dev.secant.linalg.internal.sparse.ordering;

import java.util.Arrays;

/**
 * Approximate minimum degree (Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17, 1996).
 *
 * <p>It works on the quotient graph. An eliminated variable becomes an <em>element</em>, whose list
 * holds the variables of its clique. A variable's list holds its elements, then the variables that
 * it is adjacent to outside them. Variables with equal lists merge into a supervariable.
 */
final class MinimumDegree {
  private static final int NONE = -1;

  /** The mark of an element that has been absorbed into another. */
  private static final long ABSORBED = 0;

  private final int size;
  private final int eliminable;
  private int[] lists;
  private int used;
  private final int[] start;
  private final int[] length;
  private final int[] elementCount;

  /** Of a variable: negated while it is in the pivot's clique, and 0 once it has left the graph. */
  private final int[] weight;

  /** A bound on a variable's external degree, or the weight of an element's clique. */
  private final int[] degree;

  /** For an element next to the pivot's clique: the stamp plus its weight outside that clique. */
  private final long[] mark;

  private long stamp = 2;

  // Doubly linked lists of the variables of each degree. The variables of the pivot's clique are in
  // none of them, so there next links a hash bucket and previous holds the bucket's number.
  private final int[] head;
  private final int[] next;
  private final int[] previous;
  private final int[] buckets;
  private int leastDegree;

  /** The members of each supervariable, as a circular list. */
  private final int[] nextMember;

  private final int[] order;
  private int ordered;
  private int remainingWeight;

  private MinimumDegree(Graph graph, int eliminable, boolean[] dense) {
    size = graph.size;
    this.eliminable = eliminable;
    lists = new int[capacity(graph.starts[size])];
    start = new int[size];
    length = new int[size];
    elementCount = new int[size];
    weight = new int[size];
    degree = new int[size];
    mark = new long[size];
    head = new int[graph.totalWeight() + 1];
    next = new int[size];
    previous = new int[size];
    buckets = new int[Integer.highestOneBit(Math.min(size, 1 << 12) + 1)];
    nextMember = new int[size];
    order = new int[eliminable];
    Arrays.fill(head, NONE);
    Arrays.fill(buckets, NONE);
    Arrays.fill(mark, 1);
    for (int v = 0; v < size; v++) {
      nextMember[v] = v;
      if (!dense[v]) {
        addVariable(graph, v, dense);
      }
    }
  }

  /** The vertices in the order of their elimination. */
  static int[] order(Graph graph, Runnable poll) {
    return order(graph, graph.size, poll);
  }

  /** Orders the first {@code eliminable} vertices. The rest count in degrees, and come later. */
  static int[] order(Graph graph, int eliminable, Runnable poll) {
    boolean[] dense = graph.denseVertices();
    MinimumDegree state = new MinimumDegree(graph, eliminable, dense);
    int sparse = eliminable;
    for (int v = eliminable - 1; v >= 0; v--) {
      if (dense[v]) {
        state.order[--sparse] = v;
      }
    }
    for (int step = 0; state.ordered < sparse; step++) {
      if (step % 256 == 0) {
        poll.run();
      }
      state.eliminateNext();
    }
    return state.order;
  }

  private int capacity(int entries) {
    return (int) Math.min(Integer.MAX_VALUE - 8, entries + entries / 2L + 2L * size);
  }

  private void addVariable(Graph graph, int v, boolean[] dense) {
    start[v] = used;
    for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
      int other = graph.neighbours[p];
      if (!dense[other]) {
        lists[used++] = other;
        degree[v] += graph.weights[other];
      }
    }
    length[v] = used - start[v];
    weight[v] = graph.weights[v];
    remainingWeight += weight[v];
    link(v);
  }

  private void eliminateNext() {
    while (head[leastDegree] == NONE) {
      leastDegree++;
    }
    int pivot = head[leastDegree];
    unlink(pivot);
    emit(pivot);
    formElement(pivot);
    int from = start[pivot];
    int to = from + length[pivot];
    for (int p = from; p < to; p++) {
      subtractFromElements(lists[p]);
    }
    for (int p = from; p < to; p++) {
      updateVariable(lists[p], pivot);
    }
    stamp += head.length;
    for (int p = from; p < to; p++) {
      if (weight[lists[p]] < 0) {
        mergeBucket(previous[lists[p]]);
      }
    }
    finishDegrees(pivot);
  }

  /** Appends a supervariable's members to the order and takes it out of the graph. */
  private void emit(int v) {
    int member = v;
    do {
      order[ordered++] = member;
      member = nextMember[member];
    } while (member != v);
    remainingWeight -= Math.abs(weight[v]);
    weight[v] = 0;
  }

  /** Makes the pivot's list the union of its variables and its elements' cliques. */
  private void formElement(int pivot) {
    if (lists.length - used < Math.min(size, degree[pivot])) {
      compact();
    }
    int first = used;
    int variables = start[pivot] + elementCount[pivot];
    int total = 0;
    for (int p = start[pivot]; p < variables; p++) {
      int element = lists[p];
      total += addToClique(start[element], start[element] + length[element]);
      absorb(element);
    }
    degree[pivot] = total + addToClique(variables, start[pivot] + length[pivot]);
    start[pivot] = first;
    length[pivot] = used - first;
  }

  private int addToClique(int from, int to) {
    int total = 0;
    for (int p = from; p < to; p++) {
      int v = lists[p];
      if (weight[v] > 0) {
        total += weight[v];
        weight[v] = -weight[v];
        lists[used++] = v;
        unlink(v);
      }
    }
    return total;
  }

  private void absorb(int element) {
    mark[element] = ABSORBED;
    length[element] = 0;
  }

  /** Takes a variable of the pivot's clique off the outside weight of each of its elements. */
  private void subtractFromElements(int v) {
    int negated = weight[v];
    for (int p = start[v], end = p + elementCount[v]; p < end; p++) {
      int element = lists[p];
      long old = mark[element];
      if (old != ABSORBED) {
        mark[element] = (old >= stamp ? old : stamp + degree[element]) + negated;
      }
    }
  }

  /** Prunes the list of a variable of the clique, and bounds its degree outside the clique. */
  private void updateVariable(int v, int pivot) {
    int first = start[v];
    int variables = first + elementCount[v];
    int kept = first;
    long outside = 0;
    int hash = 0;
    for (int p = first; p < variables; p++) {
      int element = lists[p];
      long beyond = mark[element] - stamp;
      if (beyond > 0) {
        outside += beyond;
        hash += element;
        lists[kept++] = element;
      } else {
        absorb(element);
      }
    }
    int keptElements = kept;
    for (int p = variables, end = first + length[v]; p < end; p++) {
      int other = lists[p];
      if (weight[other] > 0) {
        outside += weight[other];
        hash += other;
        lists[kept++] = other;
      }
    }
    if (kept == first && v < eliminable) {
      // Mass elimination: a variable with no neighbour outside the clique causes no more fill.
      degree[pivot] += weight[v];
      length[v] = 0;
      emit(v);
      return;
    }
    // The list has lost the pivot or one of its elements, so the new element fits, in front.
    lists[kept] = lists[keptElements];
    lists[keptElements] = lists[first];
    lists[first] = pivot;
    elementCount[v] = keptElements - first + 1;
    length[v] = kept - first + 1;
    degree[v] = (int) Math.min(degree[v], outside);
    previous[v] = hash & (buckets.length - 1);
    next[v] = buckets[previous[v]];
    buckets[previous[v]] = v;
  }

  /** Merges the variables of a hash bucket that have equal lists, and empties the bucket. */
  private void mergeBucket(int bucket) {
    for (int v = buckets[bucket]; v != NONE && next[v] != NONE; v = next[v]) {
      for (int p = start[v] + 1; p < start[v] + length[v]; p++) {
        mark[lists[p]] = stamp;
      }
      int before = v;
      for (int other = next[v]; other != NONE; other = next[other]) {
        if (hasMarkedList(other, v)) {
          weight[v] += weight[other];
          weight[other] = 0;
          length[other] = 0;
          int second = nextMember[v];
          nextMember[v] = nextMember[other];
          nextMember[other] = second;
          next[before] = next[other];
        } else {
          before = other;
        }
      }
      stamp++;
    }
    buckets[bucket] = NONE;
  }

  private boolean hasMarkedList(int other, int v) {
    if (length[other] != length[v] || (other < eliminable) != (v < eliminable)) {
      return false;
    }
    for (int p = start[other] + 1; p < start[other] + length[other]; p++) {
      if (mark[lists[p]] != stamp) {
        return false;
      }
    }
    return true;
  }

  private void finishDegrees(int pivot) {
    int kept = start[pivot];
    for (int p = kept, end = p + length[pivot]; p < end; p++) {
      int v = lists[p];
      if (weight[v] < 0) {
        weight[v] = -weight[v];
        degree[v] = Math.min(degree[v] + degree[pivot], remainingWeight) - weight[v];
        link(v);
        lists[kept++] = v;
      }
    }
    length[pivot] = kept - start[pivot];
    used = kept;
  }

  private void link(int v) {
    if (v < eliminable) {
      int first = head[degree[v]];
      next[v] = first;
      previous[v] = NONE;
      if (first != NONE) {
        previous[first] = v;
      }
      head[degree[v]] = v;
      leastDegree = Math.min(leastDegree, degree[v]);
    }
  }

  private void unlink(int v) {
    if (v < eliminable) {
      if (next[v] != NONE) {
        previous[next[v]] = previous[v];
      }
      if (previous[v] == NONE) {
        head[degree[v]] = next[v];
      } else {
        next[previous[v]] = next[v];
      }
    }
  }

  /** Drops the dead lists. The live ones never need more room than the original graph. */
  private void compact() {
    int[] old = lists;
    lists = new int[old.length];
    used = 0;
    for (int v = 0; v < size; v++) {
      System.arraycopy(old, start[v], lists, used, length[v]);
      start[v] = used;
      used += length[v];
    }
  }
}

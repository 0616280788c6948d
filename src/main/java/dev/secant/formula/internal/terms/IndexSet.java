package dev.secant.formula.internal.terms;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The tuples of indices that a term is used at, by columns.
 *
 * @param indices for each index, outermost first, its value in every tuple
 * @param outputs the output that the term at each tuple is added to
 */
record IndexSet(Map<String, int[]> indices, int[] outputs) {
  /** The one empty tuple, outside any sum or family. */
  static final IndexSet SINGLE = new IndexSet(Map.of(), new int[1]);

  /**
   * The distinct tuples of some of the indices, each with an output of its own.
   *
   * @param positions where each of the original tuples is among them
   */
  record Projection(IndexSet distinct, int[] positions) {}

  int count() {
    return outputs.length;
  }

  /** The same tuples, with consecutive outputs from {@code first} on. */
  IndexSet numberedFrom(int first) {
    return new IndexSet(indices, IntStream.range(first, first + count()).toArray());
  }

  /** Each tuple t followed by every value of a new index from first[t] on, lengths[t] of them. */
  IndexSet extended(String name, int[] first, int[] lengths) {
    int total = Arrays.stream(lengths).sum();
    Map<String, int[]> all = new LinkedHashMap<>();
    indices.forEach((outer, values) -> all.put(outer, repeated(values, lengths, total)));
    int[] values = new int[total];
    int at = 0;
    for (int tuple = 0; tuple < lengths.length; tuple++) {
      for (int k = 0; k < lengths[tuple]; k++) {
        values[at++] = first[tuple] + k;
      }
    }
    all.put(name, values);
    return new IndexSet(all, repeated(outputs, lengths, total));
  }

  private static int[] repeated(int[] values, int[] times, int total) {
    int[] repeated = new int[total];
    int at = 0;
    for (int tuple = 0; tuple < times.length; tuple++) {
      Arrays.fill(repeated, at, at + times[tuple], values[tuple]);
      at += times[tuple];
    }
    return repeated;
  }

  /** Drops the indices that are not among these names. */
  Projection onto(Collection<String> names) {
    List<String> kept = indices.keySet().stream().filter(names::contains).toList();
    if (kept.size() == indices.size()) {
      IndexSet all = numberedFrom(0);
      return new Projection(all, all.outputs);
    }
    int[] positions = new int[count()];
    int distinct = 1;
    for (String name : kept) {
      int[] values = indices.getOrDefault(name, positions);
      Map<Long, Integer> seen = new HashMap<>();
      for (int tuple = 0; tuple < positions.length; tuple++) {
        // The odd factor spreads the two halves over the hash, and loses nothing.
        long key = (((long) positions[tuple] << 32) + values[tuple]) * 0x9E3779B97F4A7C15L;
        positions[tuple] = seen.computeIfAbsent(key, unused -> seen.size());
      }
      distinct = seen.size();
    }
    Map<String, int[]> columns = new LinkedHashMap<>();
    for (String name : kept) {
      int[] values = indices.getOrDefault(name, positions);
      int[] column = new int[distinct];
      for (int tuple = 0; tuple < positions.length; tuple++) {
        column[positions[tuple]] = values[tuple];
      }
      columns.put(name, column);
    }
    return new Projection(new IndexSet(columns, IntStream.range(0, distinct).toArray()), positions);
  }

  /** Words such as " at i = 3, j = 0", or none outside any sum or family. */
  String at(int tuple) {
    return indices.isEmpty()
        ? ""
        : indices.entrySet().stream()
            .map(index -> index.getKey() + " = " + index.getValue()[tuple])
            .collect(Collectors.joining(", ", " at ", ""));
  }
}

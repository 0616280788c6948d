package dev.secant.method.equations;

import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Lists of arrays in the map that a continued run takes over. */
final class Rows {
  private Rows() {}

  static void save(Map<String, double[]> saved, String name, double[][] rows, int count) {
    for (int i = 0; i < count; i++) {
      saved.put(name + i, rows[i]);
    }
  }

  static double[][] restore(Map<String, double[]> saved, String name) {
    return IntStream.iterate(0, i -> saved.containsKey(name + i), i -> i + 1)
        .mapToObj(i -> require(saved, name + i))
        .toArray(double[][]::new);
  }

  static double[] require(Map<String, double[]> saved, String name) {
    return Objects.requireNonNull(saved.get(name), name);
  }
}

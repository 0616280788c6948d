package dev.secant.method.internal;

import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The arrays, and lists of arrays, in the map that a continued run takes over. */
public final class Saved {
  private Saved() {}

  public static void putRows(Map<String, double[]> saved, String name, double[][] rows, int count) {
    for (int i = 0; i < count; i++) {
      saved.put(name + i, rows[i]);
    }
  }

  public static double[][] rows(Map<String, double[]> saved, String name) {
    return IntStream.iterate(0, i -> saved.containsKey(name + i), i -> i + 1)
        .mapToObj(i -> require(saved, name + i))
        .toArray(double[][]::new);
  }

  public static double[] require(Map<String, double[]> saved, String name) {
    return Objects.requireNonNull(saved.get(name), name);
  }
}

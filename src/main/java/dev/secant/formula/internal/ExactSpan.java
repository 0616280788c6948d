package dev.secant.formula.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The span of some rows, kept exactly in reduced row echelon form. */
final class ExactSpan {
  private final int width;
  private final Map<Integer, Rational[]> rowsByPivot = new TreeMap<>();

  ExactSpan(int width) {
    this.width = width;
  }

  Rational[] zeroRow() {
    Rational[] row = new Rational[width];
    Arrays.fill(row, Rational.ZERO);
    return row;
  }

  void add(Rational[] row) {
    if (rowsByPivot.size() == width) {
      return;
    }
    Rational[] rest = remainder(row);
    int pivot = pivot(rest);
    if (pivot < width) {
      Rational scale = rest[pivot].reciprocal();
      Arrays.setAll(rest, j -> rest[j].times(scale));
      rowsByPivot.values().forEach(other -> eliminate(other, rest, pivot));
      rowsByPivot.put(pivot, rest);
    }
  }

  double[][] rows() {
    return rowsByPivot.values().stream().map(ExactSpan::toDoubles).toArray(double[][]::new);
  }

  private Rational[] remainder(Rational[] row) {
    Rational[] rest = row.clone();
    rowsByPivot.forEach((pivot, known) -> eliminate(rest, known, pivot));
    return rest;
  }

  private int pivot(Rational[] row) {
    return IntStream.range(0, width).filter(j -> !row[j].isZero()).findFirst().orElse(width);
  }

  private static void eliminate(Rational[] row, Rational[] known, int pivot) {
    Rational factor = row[pivot].negate();
    for (int j = pivot; j < row.length && !factor.isZero(); j++) {
      if (!known[j].isZero()) {
        row[j] = row[j].plus(factor.times(known[j]));
      }
    }
  }

  private static double[] toDoubles(Rational[] row) {
    return Arrays.stream(row).mapToDouble(Rational::toDouble).toArray();
  }
}

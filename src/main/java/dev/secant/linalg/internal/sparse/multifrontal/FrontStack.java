package dev.secant.linalg.internal.sparse.multifrontal;

import dev.secant.linalg.internal.dense.PackedTriangle;
import java.util.Arrays;

/**
 * A stack of packed frontal matrices. It grows towards the start of its array, so the top front can
 * take delayed pivots as new leading rows without being moved.
 */
final class FrontStack {
  private final PackedTriangle top = new PackedTriangle();
  private double[] values = new double[0];
  private int height;

  /** Empties the stack and makes room for a number of entries. */
  void reset(long entries) {
    height = 0;
    if (values.length < entries) {
      values = new double[Multifrontal.arrayLength(entries)];
    }
  }

  /** Enlarges the top front with rows of zeros. From size 0, this pushes a new front. */
  void grow(int oldSize, int newSize) {
    long needed = height + PackedTriangle.entries(newSize) - PackedTriangle.entries(oldSize);
    if (needed > values.length) {
      double[] larger = new double[Multifrontal.arrayLength(needed + needed / 4)];
      System.arraycopy(values, values.length - height, larger, larger.length - height, height);
      values = larger;
    }
    Arrays.fill(values, values.length - (int) needed, values.length - height, 0);
    height = (int) needed;
  }

  /** The top front, which has the given size. The view is valid until the stack changes. */
  PackedTriangle top(int size) {
    return top.view(values, values.length - height + (int) PackedTriangle.entries(size), size);
  }

  void pop(int size) {
    height -= (int) PackedTriangle.entries(size);
  }
}

package dev.secant.grid.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;

/**
 * The place of the unknowns in {@link Box#free}, on which stencils lie. That has further entries
 * where a side is fixed for only some fields.
 */
public final class Embedding {
  /** For each entry its unknown or -1, and the reverse; both empty if there is no difference. */
  private final int[] unknowns;

  private final int[] entries;

  public Embedding(Box box) {
    Shape shape = box.free();
    unknowns = new int[box.isUniform() ? 0 : shape.size()];
    entries = new int[box.isUniform() ? 0 : box.size()];
    Arrays.fill(unknowns, -1);
    int offset = 0;
    for (int field = 0; offset < entries.length; field++) {
      Box own = box.field(field);
      int[] shift = new int[3];
      Arrays.setAll(shift, a -> own.axis(a).first() - box.axis(a).first());
      int origin = shape.index(shift[0], shift[1], shift[2], field);
      int first = offset;
      own.free()
          .forEachSegment(
              (index, count, i, j, k, unused) -> {
                for (int t = 0; t < count; t++) {
                  entries[first + index + t] = origin + shape.index(i + t, j, k, 0);
                  unknowns[entries[first + index + t]] = first + index + t;
                }
              });
      offset += own.size();
    }
  }

  /** The unknown at an entry, or -1 if the entry is fixed. */
  public int unknown(int entry) {
    return entries.length == 0 ? entry : unknowns[entry];
  }

  public int entry(int unknown) {
    return entries.length == 0 ? unknown : entries[unknown];
  }

  /** The rows and columns of the unknowns in a symmetric operator, for one thread at a time. */
  public LinearOperator restrict(LinearOperator operator) {
    if (entries.length == 0) {
      return operator;
    }
    double[] in = new double[unknowns.length];
    double[] out = new double[unknowns.length];
    return LinearOperator.symmetric(
        entries.length,
        (vector, product) -> {
          Parallel.blocks(
              entries.length,
              (from, to) -> {
                for (int i = from; i < to; i++) {
                  in[entries[i]] = vector[i];
                }
              });
          operator.apply(in, out);
          Parallel.blocks(
              entries.length,
              (from, to) -> {
                for (int i = from; i < to; i++) {
                  product[i] = out[entries[i]];
                }
              });
        });
  }
}

package dev.secant.grid.internal;

import dev.secant.grid.internal.Stencil.Term;
import dev.secant.linalg.internal.simd.ProductSum;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some of a stencil's terms for one field's equations, and their product with a vector. */
public final class StencilPart {
  private final Shape shape;
  private final Term[] terms;

  /** The longest offset along each axis. */
  private final int[] radii = new int[3];

  /**
   * The sum for each kind of node, made when first needed. From the nodes of one kind, the same
   * terms leave the box. Threads may race to make one, which is immutable.
   */
  private final @Nullable ProductSum[] sums;

  StencilPart(Shape shape, List<Term> terms) {
    this.shape = shape;
    this.terms = terms.toArray(new Term[0]);
    for (Term term : terms) {
      for (int axis = 0; axis < 3; axis++) {
        radii[axis] = Math.max(radii[axis], Math.abs(term.offset.along(axis)));
      }
    }
    sums = new ProductSum[kinds(0) * kinds(1) * kinds(2)];
  }

  /** Writes the product on {@code count} nodes from (i, j, k) on. */
  public void multiply(double[] vector, int count, int i, int j, int k, double[] out, int at) {
    int row = shape.index(0, j, k, 0);
    int kindOfRow = kinds(0) * (kind(1, j) + kinds(1) * kind(2, k));
    int innerEnd = Math.min(i + count, shape.nx() - radii[0]);
    int node = i;
    while (node < i + count) {
      int length = node >= radii[0] && node < innerEnd ? innerEnd - node : 1;
      int kind = kindOfRow + kind(0, node);
      ProductSum sum = sums[kind];
      if (sum == null) {
        sums[kind] = sum = sumAt(node, j, k);
      }
      sum.write(vector, row + node, length, out, at + node - i);
      node += length;
    }
  }

  private int kinds(int axis) {
    return 2 * radii[axis] + 1;
  }

  /** Each position within the radius of an end is a kind of its own, and the rest are one kind. */
  private int kind(int axis, int position) {
    int inner = Math.max(1, shape.count(axis) - 2 * radii[axis]);
    return Math.max(Math.min(position, radii[axis]), position - inner + 1);
  }

  /** The sum by the nodes' numbers. Terms that leave the box wrap around or are left out. */
  private ProductSum sumAt(int i, int j, int k) {
    double[][] coefficients = new double[terms.length][];
    int[] starts = new int[terms.length];
    int[] columns = new int[terms.length];
    int used = 0;
    for (Term term : terms) {
      int other = shape.node(i + term.offset.dx(), j + term.offset.dy(), k + term.offset.dz());
      if (other >= 0) {
        int distance = other - shape.index(i, j, k, 0);
        coefficients[used] = term.values;
        starts[used] = term.upper ? 0 : distance;
        columns[used++] = term.offset.column() * shape.nodes() + distance;
      }
    }
    return new ProductSum(Arrays.copyOf(coefficients, used), starts, columns);
  }
}

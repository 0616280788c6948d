package dev.secant.grid.internal;

import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.Stencil.Term;
import dev.secant.linalg.internal.simd.ProductSum;
import java.util.Arrays;
import java.util.List;

/** Some of a stencil's terms for one field's equations, and their product with a vector. */
public final class StencilPart {
  private final Shape shape;
  private final Term[] terms;

  /** The longest offset along each axis. */
  private final int[] radii = new int[3];

  /** The sum for the nodes from which no term leaves the box, by their numbers. */
  private final ProductSum inner;

  public StencilPart(Shape shape, List<Term> terms) {
    this.shape = shape;
    this.terms = terms.toArray(new Term[0]);
    for (Term term : terms) {
      for (int axis = 0; axis < 3; axis++) {
        radii[axis] = Math.max(radii[axis], Math.abs(term.offset.along(axis)));
      }
    }
    inner = sumOnRow(radii[1], radii[2]);
  }

  /** Writes the product on {@code count} nodes from (i, j, k) on. */
  public void multiply(double[] vector, int count, int i, int j, int k, double[] out, int at) {
    int row = shape.index(0, j, k, 0);
    int from = Math.min(Math.max(i, radii[0]), i + count);
    int to = Math.max(Math.min(i + count, shape.nx() - radii[0]), from);
    ProductSum sum = isInner(1, j) && isInner(2, k) ? inner : sumOnRow(j, k);
    sum.write(vector, row + from, to - from, out, at + from - i);
    for (int node = i; node < from; node++) {
      out[at + node - i] = nearEnd(vector, node, j, k);
    }
    for (int node = to; node < i + count; node++) {
      out[at + node - i] = nearEnd(vector, node, j, k);
    }
  }

  private boolean isInner(int axis, int position) {
    return position >= radii[axis] && position < shape.count(axis) - radii[axis];
  }

  /** The sum for a row of nodes without its ends. Terms that leave the box wrap or are left out. */
  private ProductSum sumOnRow(int j, int k) {
    double[][] coefficients = new double[terms.length][];
    int[] starts = new int[terms.length];
    int[] columns = new int[terms.length];
    int used = 0;
    for (Term term : terms) {
      int row = shape.row(j + term.offset.dy(), k + term.offset.dz());
      if (row >= 0) {
        int distance = row + term.offset.dx() - shape.index(0, j, k, 0);
        coefficients[used] = term.values;
        starts[used] = term.upper ? 0 : distance;
        columns[used++] = term.offset.column() * shape.nodes() + distance;
      }
    }
    return new ProductSum(Arrays.copyOf(coefficients, used), starts, columns);
  }

  /** The product at a node from which some term may leave the row. */
  private double nearEnd(double[] vector, int i, int j, int k) {
    int node = shape.index(i, j, k, 0);
    double sum = 0;
    for (Term term : terms) {
      Offset offset = term.offset;
      int x = shape.wrap(0, i + offset.dx());
      int row = shape.row(j + offset.dy(), k + offset.dz());
      if ((x | row) >= 0) {
        sum += term.between(node, row + x) * vector[offset.column() * shape.nodes() + row + x];
      }
    }
    return sum;
  }
}

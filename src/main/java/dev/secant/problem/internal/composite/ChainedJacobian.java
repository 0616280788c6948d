package dev.secant.problem.internal.composite;

import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.TermGroup;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/** The Jacobian of a function with intermediates, as the product of those of its layers. */
record ChainedJacobian(CompositeFunction function) implements JacobianAssembly {
  /** Methods are offered the matrix if it is small, or has few entries for each of the layers'. */
  private static final long SMALL = 1_000_000;

  private static final int MOST_FILL = 8;

  boolean isSparse() {
    long own =
        function.layers().stream()
            .flatMap(layer -> layer.groups().stream())
            .mapToLong(group -> group.indices().length)
            .sum();
    return entries() <= Math.max(SMALL, MOST_FILL * own);
  }

  @Override
  public long entries() {
    int size = function.size();
    // For each intermediate, and then each output, at least the number of variables it depends on.
    long[] widths = new long[function.intermediates() + function.outputs()];
    for (int k = 0; k <= function.last(); k++) {
      Layer layer = function.layers().get(k);
      for (TermGroup group : layer.groups()) {
        int[] indices = group.indices();
        for (int at = 0; at < indices.length; at++) {
          int row = function.first(k) - size + group.outputs()[at / group.variables().size()];
          long more = indices[at] < size ? 1 : widths[indices[at] - size];
          widths[row] = Math.min(size, widths[row] + more);
        }
      }
    }
    return Arrays.stream(widths, function.intermediates(), widths.length).sum();
  }

  @Override
  public DMatrixSparseCSC pattern() {
    Heap.reserveBytes("The Jacobian", 2.0 * SparseBuilder.bytes(entries(), function.size()));
    return product(k -> function.function(k).jacobianAssembly().pattern());
  }

  @Override
  public void fill(double[] x, double @Nullable [] outputs, DMatrixSparseCSC matrix) {
    double[] z = function.extend(x);
    DMatrixSparseCSC product = product(k -> function.function(k).jacobianAssembly().at(z));
    System.arraycopy(product.nz_values, 0, matrix.nz_values, 0, matrix.nz_length);
    if (outputs != null) {
      function.function(function.last()).evaluate(z, outputs);
    }
  }

  /** Substitutes the layers from the last to the first. EJML's product keeps stored zeros. */
  private DMatrixSparseCSC product(IntFunction<DMatrixSparseCSC> jacobians) {
    DMatrixSparseCSC product = jacobians.apply(function.last());
    for (int k = function.last() - 1; k >= 0; k--) {
      int first = function.first(k);
      DMatrixSparseCSC inner = jacobians.apply(k);
      SparseBuilder step =
          new SparseBuilder(product.numCols, first, (long) first + inner.nz_length);
      for (int column = 0; column < first; column++) {
        step.add(column, column, 1);
        for (int at = inner.col_idx[column]; at < inner.col_idx[column + 1]; at++) {
          step.add(first + inner.nz_rows[at], column, inner.nz_values[at]);
        }
      }
      product = CommonOps_DSCC.mult(product, step.build(), null);
    }
    return SparseBuilder.copyOf(product);
  }
}

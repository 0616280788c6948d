package dev.secant.method.step.internal.subproblem;

import dev.secant.grid.internal.AxisTransfer;
import dev.secant.grid.internal.BlockDiagonal;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Transfer;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.StoredOperator;
import dev.secant.linalg.internal.multigrid.TransferEntries;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.Columns;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** Operators written out as sparse matrices, for the steps that need their entries. */
public final class SparseMatrices {
  /** Up to this many columns, one product for each costs less than {@link TransferEntries}. */
  private static final int FEW_COLUMNS = 300;

  private record Symmetric(DMatrixSparseCSC matrix) implements LinearOperator {
    @Override
    public int rows() {
      return matrix.numRows;
    }

    @Override
    public int columns() {
      return matrix.numCols;
    }

    @Override
    public void apply(double[] vector, double[] product) {
      Parallel.blocks(
          product.length,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              product[i] = columnTimes(matrix, i, vector);
            }
          });
    }

    @Override
    public LinearOperator transposed() {
      return this;
    }
  }

  private SparseMatrices() {}

  /** A symmetric matrix as an operator that {@link #of} turns back at no cost. */
  public static LinearOperator operator(DMatrixSparseCSC symmetric) {
    return new Symmetric(symmetric);
  }

  /** An operator's entries. Unless they are at hand, each column takes a product. */
  public static DMatrixSparseCSC of(LinearOperator operator, Runnable beforeProduct) {
    if (operator instanceof Symmetric known) {
      return known.matrix();
    }
    if (operator instanceof Stencil stencil) {
      return of(stencil);
    }
    if (operator instanceof Transfer transfer) {
      return of(transfer);
    }
    if (operator instanceof BlockDiagonal diagonal) {
      return diagonal.blocks().stream()
          .map(block -> of(block, beforeProduct))
          .reduce(SparseMatrices::joined)
          .orElseThrow();
    }
    return operator instanceof StoredOperator stored
        ? stored.entries()
        : Columns.sparse(operator, beforeProduct);
  }

  /** The entries of prolongations, from the finest on, as far as they can be had affordably. */
  static List<DMatrixSparseCSC> ofProlongations(List<LinearOperator> prolongations, Runnable poll) {
    return prolongations.stream()
        .map(
            p ->
                p instanceof Transfer
                        || p instanceof BlockDiagonal
                        || p instanceof StoredOperator
                        || p.columns() <= FEW_COLUMNS
                    ? Optional.of(of(p, poll))
                    : TransferEntries.of(p, poll))
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow)
        .toList();
  }

  private static DMatrixSparseCSC of(Stencil stencil) {
    int nodes = stencil.shape().nodes();
    List<Stencil.Term> terms =
        stencil.terms().stream()
            .sorted(Comparator.comparingInt(term -> term.offset.column() * nodes + term.distance))
            .toList();
    int room = Math.multiplyExact(terms.size(), nodes);
    SparseBuilder matrix = new SparseBuilder(stencil.rows(), stencil.rows(), room);
    stencil
        .shape()
        .segments(
            0,
            stencil.rows(),
            (index, count, i, j, k, field) -> {
              for (int t = 0; t < count; t++) {
                for (Stencil.Term term : terms) {
                  int other =
                      term.offset.row() == field ? stencil.neighbour(term.offset, i + t, j, k) : -1;
                  if (other >= 0) {
                    matrix.addNonzero(
                        term.offset.column() * nodes + other,
                        index + t,
                        term.between(index + t - field * nodes, other));
                  }
                }
              }
            });
    return matrix.build();
  }

  /** The block-diagonal matrix of two blocks. */
  private static DMatrixSparseCSC joined(DMatrixSparseCSC first, DMatrixSparseCSC second) {
    int columns = first.numCols + second.numCols;
    SparseBuilder matrix = new SparseBuilder(first.numRows + second.numRows, columns);
    for (int column = 0; column < columns; column++) {
      boolean later = column >= first.numCols;
      DMatrixSparseCSC block = later ? second : first;
      int own = later ? column - first.numCols : column;
      for (int k = block.col_idx[own]; k < block.col_idx[own + 1]; k++) {
        matrix.addNonzero(
            block.nz_rows[k] + (later ? first.numRows : 0), column, block.nz_values[k]);
      }
    }
    return matrix.build();
  }

  private static DMatrixSparseCSC of(Transfer transfer) {
    Transfer columns = transfer.transposed();
    Shape rows = columns.from();
    AxisTransfer x = columns.band(0);
    AxisTransfer y = columns.band(1);
    AxisTransfer z = columns.band(2);
    SparseBuilder matrix = new SparseBuilder(transfer.rows(), transfer.columns());
    for (int column = 0; column < transfer.columns(); column++) {
      int i = column % x.rows();
      int j = column / x.rows() % y.rows();
      int k = column / x.rows() / y.rows() % z.rows();
      int field = column / x.rows() / y.rows() / z.rows();
      for (int c = 0; c < z.width(); c++) {
        for (int b = 0; b < y.width(); b++) {
          int line = field * rows.nodes() + rows.row(y.first(j) + b, z.first(k) + c);
          double across = transfer.scale() * y.weight(j, b) * z.weight(k, c);
          for (int a = 0; a < x.width(); a++) {
            matrix.addNonzero(line + rows.wrap(0, x.first(i) + a), column, across * x.weight(i, a));
          }
        }
      }
    }
    return matrix.build();
  }

  /** Returns PᵀAP. */
  public static DMatrixSparseCSC galerkin(DMatrixSparseCSC a, DMatrixSparseCSC p) {
    return SparseProduct.of(CommonOps_DSCC.transpose(p, null, null), SparseProduct.of(a, p));
  }

  /** The product of a column with a vector; of a symmetric matrix, that is an entry of Av. */
  public static double columnTimes(DMatrixSparseCSC a, int column, double[] v) {
    double sum = 0;
    for (int k = a.col_idx[column]; k < a.col_idx[column + 1]; k++) {
      sum += a.nz_values[k] * v[a.nz_rows[k]];
    }
    return sum;
  }

  /** An entry, whether or not the rows are sorted. */
  public static double entry(DMatrixSparseCSC a, int row, int column) {
    for (int k = a.col_idx[column]; k < a.col_idx[column + 1]; k++) {
      if (a.nz_rows[k] == row) {
        return a.nz_values[k];
      }
    }
    return 0;
  }

  /** Returns uᵀAv. */
  public static double form(DMatrixSparseCSC a, double[] u, double[] v) {
    return Parallel.sum(
        v.length,
        (from, to) -> {
          double sum = 0;
          for (int j = from; j < to; j++) {
            sum += v[j] == 0 ? 0 : columnTimes(a, j, u) * v[j];
          }
          return sum;
        });
  }
}

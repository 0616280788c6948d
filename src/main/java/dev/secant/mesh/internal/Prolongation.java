package dev.secant.mesh.internal;

import dev.secant.grid.internal.Lazy;
import dev.secant.grid.internal.MeshTransfer;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.StoredOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.multigrid.NearNullSpace;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** Linear interpolation from the unknowns of a mesh to those of its refinement. */
public final class Prolongation implements MeshTransfer {
  private final Unknowns coarse;
  private final Unknowns fine;
  private final Geometry.Parent parent;
  private final Lazy<double[]> start;

  /** Pᵀ, whose columns are the rows of P. */
  private final Lazy<DMatrixSparseCSC> rows = new Lazy<>(this::assemble);

  private final Lazy<DMatrixSparseCSC> columns =
      new Lazy<>(() -> CommonOps_DSCC.transpose(rows.get(), null, null));

  public Prolongation(Unknowns coarse, Unknowns fine, Lazy<double[]> fineStart) {
    this.coarse = coarse;
    this.fine = fine;
    parent = Objects.requireNonNull(fine.geometry().parent());
    start = fineStart;
  }

  /** A point of the coarse level, interpolated with its boundary values. */
  public static double[] refine(Unknowns coarse, Unknowns fine, double[] x) {
    Geometry.Parent parent = Objects.requireNonNull(fine.geometry().parent());
    return fine.select(
        field -> parent.interpolate(coarse.values(coarse.fieldNames().get(field), x)));
  }

  @Override
  public int rows() {
    return fine.size();
  }

  @Override
  public int columns() {
    return coarse.size();
  }

  @Override
  public long entryCount() {
    return 2L * rows();
  }

  @Override
  public DMatrixSparseCSC entries() {
    return columns.get().copy();
  }

  @Override
  public void apply(double[] vector, double[] product) {
    multiplyTransposed(rows.get(), 1, vector, product);
  }

  @Override
  public LinearOperator transposed() {
    return new Restriction(this, 1);
  }

  /** Full weighting, σPᵀ with σ the ratio of the cells' volumes. */
  public LinearOperator restriction() {
    return new Restriction(this, 1.0 / (1 << fine.simplices().dimension()));
  }

  @Override
  public double[] refine(double[] x) {
    return refine(coarse, fine, x);
  }

  @Override
  public double[] coarsen(double[] x) {
    return coarse.select(field -> parent.inject(fine.values(fine.fieldNames().get(field), x)));
  }

  @Override
  public double[] fineStart() {
    return start.get();
  }

  @Override
  public NearNullSpace coarseNearNullSpace() {
    return coarse.nearNullSpace();
  }

  @Override
  public String toString() {
    return "mesh transfer from " + columns() + " to " + rows() + " entries";
  }

  private record Restriction(Prolongation up, double scale) implements StoredOperator {
    @Override
    public int rows() {
      return up.columns();
    }

    @Override
    public int columns() {
      return up.rows();
    }

    @Override
    public void apply(double[] vector, double[] product) {
      multiplyTransposed(up.columns.get(), scale, vector, product);
    }

    @Override
    public long entryCount() {
      return up.entryCount();
    }

    @Override
    public DMatrixSparseCSC entries() {
      DMatrixSparseCSC matrix = up.rows.get().copy();
      Vectors.scale(scale, matrix.nz_values, matrix.nz_values);
      return matrix;
    }

    @Override
    public LinearOperator transposed() {
      return scale == 1 ? up : LinearOperator.of(entries()).transposed();
    }
  }

  private static void multiplyTransposed(
      DMatrixSparseCSC matrix, double scale, double[] vector, double[] product) {
    if (vector.length != matrix.numRows || product.length != matrix.numCols) {
      throw new IllegalArgumentException(
          "This transfer takes %s entries to %s, but got arrays of %s and %s."
              .formatted(matrix.numRows, matrix.numCols, vector.length, product.length));
    }
    Parallel.blocks(
        product.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            product[i] = scale * SparseProduct.columnTimes(matrix, i, vector);
          }
        });
  }

  private DMatrixSparseCSC assemble() {
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(columns(), rows(), 2 * rows());
    int[] ends = parent.ends();
    for (int field = 0; field < fine.fieldNames().size(); field++) {
      for (int node = 0; node < ends.length / 2; node++) {
        int row = fine.number(field, node);
        int count = ends[2 * node] == ends[2 * node + 1] ? 1 : 2;
        for (int k = 0; row >= 0 && k < count; k++) {
          int column = coarse.number(field, ends[2 * node + k]);
          if (column >= 0) {
            matrix.nz_rows[matrix.nz_length] = column;
            matrix.nz_values[matrix.nz_length++] = 1.0 / count;
          }
          matrix.col_idx[row + 1] = matrix.nz_length;
        }
      }
    }
    matrix.indicesSorted = true;
    return matrix;
  }
}

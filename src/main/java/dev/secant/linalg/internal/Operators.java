package dev.secant.linalg.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.SparseOperator;
import java.io.Serializable;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiConsumer;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;

/** The operators behind the factories of {@link LinearOperator}. */
public final class Operators {
  private Operators() {}

  /** A product that can be sent to a cluster. */
  private interface Product extends BiConsumer<double[], double[]>, Serializable {}

  /** An operator given by its two products. */
  public record Coded(
      int rows,
      int columns,
      BiConsumer<double[], double[]> forward,
      BiConsumer<double[], double[]> backward)
      implements LinearOperator {
    public Coded {
      if (rows < 0 || columns < 0) {
        throw new IllegalArgumentException(
            "An operator cannot be " + rows + " × " + columns + ": give sizes of 0 or more.");
      }
    }

    @Override
    public void apply(double[] vector, double[] product) {
      forward.accept(vector, product);
    }

    @Override
    public LinearOperator transposed() {
      return new Coded(columns, rows, backward, forward);
    }

    @Override
    public String toString() {
      return rows + " × " + columns + " operator";
    }
  }

  public static void missingTranspose(double[] vector, double[] product) {
    throw new IllegalArgumentException(
        "This needs the operator's transpose. Build it with LinearOperator.of(rows, columns,"
            + " product, transposedProduct), or with LinearOperator.symmetric.");
  }

  /** Returns vᵀAv for a fixed v without structure. */
  public static double probe(LinearOperator square) {
    double[] v = new Random(1).doubles(square.columns(), -1, 1).toArray();
    return Vectors.dot(v, square.apply(v));
  }

  /**
   * Code has no name, so a mark of what it computes, such as "#03fa2c", tells two square operators
   * apart in a method's text. Stored files hold it. It ignores the last bits, which vary by
   * machine.
   */
  public static String mark(LinearOperator square) {
    double probed = probe(square);
    int digits = Float.hashCode((float) probed) & 0xffffff;
    return String.format(Locale.ROOT, "#%06x", digits ^ (Math.getExponent(probed) & 0xffff));
  }

  public static LinearOperator diagonal(double[] entries) {
    return LinearOperator.symmetric(
        entries.length, (Product) (vector, product) -> Vectors.multiply(entries, vector, product));
  }

  /** Both products go by rows, since scattering columns could not run in parallel. */
  public static LinearOperator of(DMatrix matrix) {
    if (matrix instanceof DMatrixSparseTriplet triplets) {
      return of(DConvertMatrixStruct.convert(triplets, (DMatrixSparseCSC) null));
    }
    if (matrix instanceof DMatrixSparseCSC sparse) {
      return SparseOperator.of(sparse);
    }
    DMatrixRMaj rows = new DMatrixRMaj(matrix);
    return new DenseRows(rows, CommonOps_DDRM.transpose(rows, null));
  }

  private record DenseRows(DMatrixRMaj matrix, DMatrixRMaj transpose) implements StoredOperator {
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
      rowProducts(matrix, vector, product);
    }

    @Override
    public LinearOperator transposed() {
      return new DenseRows(transpose, matrix);
    }

    @Override
    public DMatrixSparseCSC entries() {
      return SparseBuilder.copyOf(matrix);
    }

    @Override
    public String toString() {
      return rows() + " × " + columns() + " operator";
    }
  }

  private static void rowProducts(DMatrixRMaj matrix, double[] vector, double[] product) {
    int width = matrix.numCols;
    int rowsInTask = Math.max(1, 8 * Parallel.BLOCK / Math.max(1, width));
    Parallel.tasks(
        (matrix.numRows + rowsInTask - 1) / rowsInTask,
        task -> {
          int end = Math.min(matrix.numRows, (task + 1) * rowsInTask);
          for (int row = task * rowsInTask; row < end; row++) {
            double sum = 0;
            for (int k = 0; k < width; k++) {
              sum += matrix.data[row * width + k] * vector[k];
            }
            product[row] = sum;
          }
        });
  }
}

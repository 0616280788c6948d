package dev.secant.linalg.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.Entries;
import dev.secant.linalg.internal.sparse.SparseOperator;
import java.io.Serializable;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiConsumer;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;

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

  /** Stands for the transposed product of an operator that came without one. */
  public enum Missing implements BiConsumer<double[], double[]> {
    TRANSPOSE;

    @Override
    public void accept(double[] vector, double[] product) {
      throw new IllegalArgumentException(
          "This needs the operator's transpose. Build it with LinearOperator.of(rows, columns,"
              + " product, transposedProduct), or with LinearOperator.symmetric.");
    }
  }

  /** False for an operator that was built without its transpose. */
  public static boolean hasTranspose(LinearOperator operator) {
    return !(operator instanceof Coded coded && coded.backward == Missing.TRANSPOSE);
  }

  /** The same, but also false for a user's own class, whose transpose may be a stub. */
  public static boolean isKnownToHaveTranspose(LinearOperator operator) {
    return operator instanceof StoredOperator
        || (operator instanceof Coded && hasTranspose(operator));
  }

  /** Returns vᵀAv for a fixed v without structure. */
  public static double probe(LinearOperator square) {
    double[] v = new Random(1).doubles(square.columns(), -1, 1).toArray();
    return Vectors.dot(v, square.apply(v));
  }

  /**
   * Code has no name, so a fingerprint of what it computes, such as "#03fa2c", tells two square
   * operators apart in a method's text. Stored files hold it. It ignores the last bits, which vary
   * by machine.
   */
  public static String fingerprint(LinearOperator square) {
    double probed = probe(square);
    int digits = Float.hashCode((float) probed) & 0xffffff;
    return String.format(Locale.ROOT, "#%06x", digits ^ (Math.getExponent(probed) & 0xffff));
  }

  public static LinearOperator diagonal(double[] entries) {
    return LinearOperator.symmetric(
        entries.length, (Product) (vector, product) -> Vectors.multiply(entries, vector, product));
  }

  /** A copy of a matrix, in which repeated entries add up. */
  public static LinearOperator of(DMatrix matrix) {
    if (Entries.summed(matrix) instanceof DMatrixSparseCSC sparse) {
      return SparseOperator.of(sparse);
    }
    DMatrixRMaj copy = new DMatrixRMaj(matrix);
    return new DenseOperator(copy, CommonOps_DDRM.transpose(copy, null));
  }
}

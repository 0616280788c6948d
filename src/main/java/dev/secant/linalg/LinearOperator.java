package dev.secant.linalg;

import dev.secant.linalg.internal.Operators;
import java.io.Serializable;
import java.util.function.BiConsumer;
import org.ejml.data.DMatrix;

/**
 * A matrix known by its products: a Hessian, a preconditioner, a grid transfer. Code that computes
 * a product must write every entry of it, since the array arrives with any contents.
 */
public interface LinearOperator extends Serializable {
  /** The length of a product. */
  int rows();

  /** The length of a vector that this operator multiplies. */
  int columns();

  /** Overwrites {@code product} with A v. The two arrays are distinct. */
  void apply(double[] vector, double[] product);

  /** Returns A v in a new array. */
  default double[] apply(double[] vector) {
    if (vector.length != columns()) {
      throw new IllegalArgumentException(
          "The operator takes vectors of "
              + columns()
              + " entries, but got "
              + vector.length
              + ".");
    }
    double[] product = new double[rows()];
    apply(vector, product);
    return product;
  }

  /** The operator Aᵀ. */
  LinearOperator transposed();

  /** A symmetric operator from code that takes v and fills A v. */
  static LinearOperator symmetric(int size, BiConsumer<double[], double[]> product) {
    return of(size, size, product, product);
  }

  /** An operator from code that fills A v, for methods that never need the transpose. */
  static LinearOperator of(int rows, int columns, BiConsumer<double[], double[]> product) {
    return of(rows, columns, product, Operators.Missing.TRANSPOSE);
  }

  /** An operator from code that fills A v and code that fills Aᵀ w. */
  static LinearOperator of(
      int rows,
      int columns,
      BiConsumer<double[], double[]> product,
      BiConsumer<double[], double[]> transposedProduct) {
    return new Operators.Coded(rows, columns, product, transposedProduct);
  }

  /**
   * A copy of an EJML matrix, dense or sparse, whose products run on all cores. Repeated entries
   * add up.
   */
  static LinearOperator of(DMatrix matrix) {
    return Operators.of(matrix);
  }

  /** The diagonal matrix with these entries. */
  static LinearOperator diagonal(double... entries) {
    return Operators.diagonal(entries.clone());
  }
}

package dev.secant.problem;

import dev.secant.problem.internal.rows.RowSystem;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A large system of equations or residuals in which each use of an {@link Element} is one output,
 * in the order they were added. It is immutable, so {@code add} and {@code fix} return a new
 * function.
 *
 * <p>As in an {@link ElementSum}, {@code add} and {@code fix} number all the variables, while
 * points hold the free ones; a boundary value is a fixed variable. The tangent, the adjoint and the
 * {@link SparseJacobian} come from the elements' gradients. All run on every core, with results
 * that do not depend on their number.
 *
 * <p>Only Secant implements this interface, which may gain methods.
 */
public interface RowFunction extends VectorFunction {
  /** A function with no rows yet, given the number of variables. */
  static RowFunction of(int variables) {
    return RowSystem.empty(variables);
  }

  /**
   * Appends rows. Many small calls with like elements run as fast as one large call.
   *
   * @param element the element, with a value for each of its other names
   * @param rows how many to add
   * @param indices for each new row, counted from 0, the indices of its variables
   * @throws IllegalArgumentException if an index is out of range, a list or the element's data has
   *     the wrong length, a name has no value, or the indices do not fit in memory
   */
  RowFunction add(Element element, int rows, IntFunction<int[]> indices);

  /** Appends one row for each list of indices. */
  default RowFunction add(Element element, int[]... indices) {
    return add(element, indices.length, row -> indices[row]);
  }

  /** Holds a variable at a value, which takes it out of the unknowns. */
  default RowFunction fix(int index, double value) {
    return fix(new int[] {index}, new double[] {value});
  }

  /**
   * Holds several variables at values. Fixing a variable again replaces its value.
   *
   * @param indices the variables, numbered as in {@code add}
   * @param values the value of each, in the same order
   * @throws IllegalArgumentException if an index is out of range, a value is not finite, or no
   *     variable would stay free
   */
  RowFunction fix(int[] indices, double[] values);

  /** Holds each of these variables at the value that a function gives for its index. */
  default RowFunction fix(int[] indices, IntToDoubleFunction values) {
    return fix(indices, Arrays.stream(indices).mapToDouble(values).toArray());
  }

  /** The number of variables, free and fixed. {@link #size()} counts the free ones. */
  int allVariables();

  /** All the variables, given the free ones. */
  double[] expand(double... free);

  /** The free entries of a vector on all the variables. */
  double[] freePart(double... all);

  /** The Jacobian at x as a new matrix. */
  DMatrixSparseCSC sparseJacobian(double... x);

  /** This function under a name for messages and results. */
  @Override
  RowFunction named(String name);

  /** This function with a default start, given on all the variables or on the free ones. */
  @Override
  RowFunction startingAt(double... start);
}

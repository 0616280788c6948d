package dev.secant.problem;

import dev.secant.problem.internal.element.IndexedSum;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * A partially separable objective f(x) = Σ fᵢ(xᵢ): a sum of uses of {@link Element}s, each on a few
 * of the variables. It is immutable, so {@code add} and {@code fix} return a new sum.
 *
 * <p>{@code add} and {@code fix} number all the variables. Points, gradients and bounds hold the
 * free ones only, in order; {@link #expand} and {@link #freePart} convert. The sum has a {@link
 * Hessian}. It is evaluated on all cores, with results that do not depend on their number. Uses may
 * be visited in any order; data and messages follow the order in which they were added.
 *
 * <p>Only Secant implements this interface, which may gain methods.
 */
public interface ElementSum extends Objective {
  /** An empty sum of element functions, given the number of variables. */
  static ElementSum of(int variables) {
    return IndexedSum.empty(variables);
  }

  /**
   * Adds uses of an element. Many small calls with like elements run as fast as one large call.
   *
   * @param element the element, with a value for each of its other names
   * @param uses how many to add
   * @param indices for each new use, counted from 0, the indices of its variables
   * @throws IllegalArgumentException if an index is out of range, a list or the element's data has
   *     the wrong length, a name has no value, or the indices do not fit in memory
   */
  ElementSum add(Element element, int uses, IntFunction<int[]> indices);

  /** Adds one use of an element for each row of indices, such as the triangles of a mesh. */
  default ElementSum add(Element element, int[]... indices) {
    return add(element, indices.length, use -> indices[use]);
  }

  /** Holds a variable at a value, which takes it out of the unknowns. */
  default ElementSum fix(int index, double value) {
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
  ElementSum fix(int[] indices, double[] values);

  /** Holds each of these variables at the value that a function gives for its index. */
  default ElementSum fix(int[] indices, IntToDoubleFunction values) {
    return fix(indices, Arrays.stream(indices).mapToDouble(values).toArray());
  }

  /** The number of variables, free and fixed. {@link #size()} counts the free ones. */
  int allVariables();

  /** The number of uses of all elements. */
  long uses();

  /** All the variables, given the free ones. */
  double[] expand(double... free);

  /** The free entries of a vector on all the variables. */
  double[] freePart(double... all);

  /** This sum under a name for messages and results. */
  @Override
  ElementSum named(String name);

  /** This sum with a default start, given on all the variables or on the free ones. */
  @Override
  ElementSum startingAt(double... start);
}

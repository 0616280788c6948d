package dev.secant.problem;

import dev.secant.problem.internal.element.InternalVariables;
import java.io.Serializable;
import java.util.List;

/**
 * The directions z along which an element's Hessian vanishes everywhere: G(x) z = 0 for all x. The
 * element is then a function of fewer <em>internal variables</em> u = Ux, plus a linear term, and
 * partitioned methods keep their matrices on those alone (Griewank and Toint 1982, Section 3).
 * {@code toString()} prints the basis and the internal variables.
 *
 * <p>Only Secant implements this interface, which may gain methods.
 */
public interface Nullspace extends Serializable {
  /** The span of these directions, each with one entry for each variable of the element. */
  static Nullspace spannedBy(double[]... directions) {
    return InternalVariables.ofNullspace(directions);
  }

  /** The direction (1, ..., 1), which adds one number to all the variables of an element. */
  static Nullspace translation(int variables) {
    return translation(variables, 1);
  }

  /**
   * Moving several points together, one direction for each component. The variables are listed
   * point by point: x₁, y₁, x₂, y₂ for two points in the plane.
   */
  static Nullspace translation(int points, int components) {
    return InternalVariables.translation(points, components);
  }

  /** The number of variables of the element. */
  int arity();

  /** The number of independent directions. */
  int dimension();

  /** A basis in echelon form, one direction a row. */
  double[][] basis();

  /** The matrix U, one internal variable a row. Its rows are orthogonal to the basis. */
  double[][] internalMatrix();

  /** The internal variables as text, such as {@code a - d}. */
  List<String> internalVariables();

  /** Whether a direction lies in the nullspace, up to rounding. */
  boolean contains(double... direction);
}

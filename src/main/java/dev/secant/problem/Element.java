package dev.secant.problem;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.problem.internal.element.ElementDefinition;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * A function of a few variables that an {@link ElementSum} or a grid uses many times. Elements are
 * immutable. A formula is differentiated and compiled once, whatever its uses and data.
 *
 * <p>Only Secant implements this interface, which may gain methods.
 */
public interface Element extends Serializable {
  /** Code for an element with data. It may be called from several threads at once. */
  @FunctionalInterface
  interface CodeWithData extends Serializable {
    /** Fills the gradient and returns the value; the data come in the order of {@code where}. */
    double evaluate(double[] x, double[] data, double[] gradient);
  }

  /**
   * An element from a formula.
   *
   * @param variables the names of its variables, such as {@code "a, b"}
   * @param formula its value; any other name in it needs a value from {@code where}
   * @throws IllegalArgumentException if either text cannot be parsed
   */
  static Element of(String variables, String formula) {
    return ElementDefinition.of(Formula.names(variables), Formula.parse(formula));
  }

  /** An expression in these variables. Its other names need {@code where}. */
  static Element of(List<String> variables, Expression expression) {
    return ElementDefinition.of(Formula.checkedNames(variables), Formula.of(expression));
  }

  /** Code on {@code arity} variables. It may be called from several threads at once. */
  static Element of(int arity, Objective.Code code) {
    return of(arity, (x, data, gradient) -> code.evaluate(x, gradient));
  }

  /** Code on {@code arity} variables that also reads the data given with {@code where}. */
  static Element of(int arity, CodeWithData code) {
    return ElementDefinition.of(arity, code);
  }

  /** This element with one value of a name for all uses. */
  Element where(String name, double value);

  /** This element with a value of a name for each use, in the order of the uses. */
  Element where(String name, double[] values);

  /** This element with a value of a name for each use, from a table's column or a list. */
  Element where(String name, Iterable<? extends Number> values);

  /** This element with the nullspace that these directions span. */
  default Element withNullspace(double[]... directions) {
    return withNullspace(Nullspace.spannedBy(directions));
  }

  /**
   * This element with a declared nullspace. It is refused if the gradient is seen to change along
   * one of its directions, at seeded sample points and with the data of sample uses.
   */
  Element withNullspace(Nullspace nullspace);

  /**
   * This element with the promise that no use's value is below a bound, such as 0 for a square.
   * Partitioned methods can then reject a trial point before visiting every use.
   */
  Element atLeast(double lowerBound);

  /**
   * This element with the promise that it is convex, so that its tangent at the current point is a
   * lower bound for {@code earlyExit()}. A run that sees the promise broken says so in a note and
   * goes on without it; the values and gradients that it accepts never depend on the promise.
   */
  default Element convex() {
    return this;
  }

  /** This element under a name for messages. */
  Element named(String name);

  /** The name for messages. */
  String name();

  /** The number of variables. */
  int arity();

  /** The names of the variables; {@code x[0]}, {@code x[1]} and so on for code. */
  List<String> variables();

  /**
   * The declared nullspace or, for a formula, the one proved from it, which holds for any data per
   * use. Code with no declaration has the nullspace of dimension 0.
   */
  Nullspace nullspace();

  /** The formula, unless this element is code. */
  Optional<Expression> expression();

  /** The formula in LaTeX, unless this element is code. */
  Optional<String> latex();

  /** The value of one use. Every name needs a single value. */
  double value(double... x);

  /** The gradient of one use. Every name needs a single value. */
  double[] gradient(double... x);
}

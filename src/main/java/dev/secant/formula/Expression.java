package dev.secant.formula;

import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A formula as an immutable object, for formulas that a program generates. Expressions built in the
 * same way are equal and share their storage, so a repeated term is computed once. {@code
 * toString()} gives text that {@link #parse} reads back. Only Secant implements this interface,
 * which may gain methods.
 */
public interface Expression extends Serializable {
  /** A name, of any text: an unknown, a named constant or a column of data. */
  static Expression variable(String name) {
    return Node.name(name);
  }

  /** A finite number. */
  static Expression constant(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "A formula's numbers must be finite, but got " + value + ".");
    }
    return Node.number(value);
  }

  /**
   * Reads text such as {@code "r = hypot(x, y); r*log(r)"}.
   *
   * @throws FormulaException if the text is not a formula
   */
  static Expression parse(String text) {
    return Formula.parse(text).expression();
  }

  /** The terms added from first to last, or zero if there are none. */
  static Expression sum(Iterable<? extends Expression> terms) {
    Expression sum = null;
    for (Expression term : terms) {
      sum = sum == null ? term : sum.plus(term);
    }
    return sum == null ? constant(0) : sum;
  }

  /** Any function that text may call, such as {@code call("atan2", y, x)}. */
  static Expression call(String function, Expression... arguments) {
    return Operation.call(function, Arrays.stream(arguments).map(Node::of).toList());
  }

  /** The sum of this and another expression. */
  default Expression plus(Expression other) {
    return Node.of(Operation.ADD, Node.of(this), Node.of(other));
  }

  /** The sum of this and a number. */
  default Expression plus(double number) {
    return plus(constant(number));
  }

  /** The difference of this and another expression. */
  default Expression minus(Expression other) {
    return Node.of(Operation.SUBTRACT, Node.of(this), Node.of(other));
  }

  /** The difference of this and a number. */
  default Expression minus(double number) {
    return minus(constant(number));
  }

  /** The product of this and another expression. */
  default Expression times(Expression other) {
    return Node.of(Operation.MULTIPLY, Node.of(this), Node.of(other));
  }

  /** The product of this and a number. */
  default Expression times(double number) {
    return times(constant(number));
  }

  /** The quotient of this and another expression. */
  default Expression dividedBy(Expression other) {
    return Node.of(Operation.DIVIDE, Node.of(this), Node.of(other));
  }

  /** The quotient of this and a number. */
  default Expression dividedBy(double number) {
    return dividedBy(constant(number));
  }

  /** The result of raising this to another expression. */
  default Expression pow(Expression other) {
    return Node.of(Operation.POWER, Node.of(this), Node.of(other));
  }

  /** The result of raising this to a number. */
  default Expression pow(double number) {
    return pow(constant(number));
  }

  /** This with the opposite sign. */
  default Expression negate() {
    return Node.of(Operation.NEGATE, Node.of(this));
  }

  /** The square root. */
  default Expression sqrt() {
    return Node.of(Operation.SQRT, Node.of(this));
  }

  /** The exponential. */
  default Expression exp() {
    return Node.of(Operation.EXP, Node.of(this));
  }

  /** The natural logarithm. */
  default Expression log() {
    return Node.of(Operation.LOG, Node.of(this));
  }

  /** The sine of an angle in radians. */
  default Expression sin() {
    return Node.of(Operation.SIN, Node.of(this));
  }

  /** The cosine of an angle in radians. */
  default Expression cos() {
    return Node.of(Operation.COS, Node.of(this));
  }

  /** The absolute value. */
  default Expression abs() {
    return Node.of(Operation.ABS, Node.of(this));
  }

  /** This to the power 2. */
  default Expression squared() {
    return pow(2);
  }

  /** This with names replaced by expressions, all at once. Names that do not occur are ignored. */
  default Expression substitute(Map<String, ? extends Expression> replacements) {
    return Graphs.substitute(Node.of(this), replacements);
  }

  /** This with one name replaced by an expression. */
  default Expression substitute(String name, Expression replacement) {
    return substitute(Map.of(name, replacement));
  }

  /** The exact partial derivative with respect to a name. */
  default Expression derivative(String name) {
    return Derivatives.partial(this, name);
  }

  /** The names that occur, in order of first appearance. */
  default List<String> names() {
    return Graphs.names(List.of(this));
  }

  /** The value, given a number for every name. For many points, make an objective: it compiles. */
  default double value(Map<String, ? extends Number> values) {
    return Graphs.value(Node.of(this), values);
  }

  /** The formula in LaTeX, without delimiters. */
  default String latex() {
    return Formula.of(this).latex();
  }
}

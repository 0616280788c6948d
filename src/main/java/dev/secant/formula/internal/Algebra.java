package dev.secant.formula.internal;

import static dev.secant.formula.internal.Node.ONE;
import static dev.secant.formula.internal.Node.ZERO;
import static dev.secant.formula.internal.Operation.ADD;
import static dev.secant.formula.internal.Operation.DIVIDE;
import static dev.secant.formula.internal.Operation.MULTIPLY;
import static dev.secant.formula.internal.Operation.NEGATE;
import static dev.secant.formula.internal.Operation.POWER;
import static dev.secant.formula.internal.Operation.SUBTRACT;
import static dev.secant.formula.internal.Operation.WHEN;

import java.util.List;

/**
 * Simplification. The arithmetic here builds derivatives, where a literal zero is structural and
 * absorbs any factor. {@link #lower} treats users' formulas, where 0*log(x) must stay NaN for x <
 * 0.
 */
final class Algebra {
  /** Larger whole powers go to Math.pow, since each multiplication adds a rounding. */
  private static final int LARGEST_EXPANDED_POWER = 16;

  private Algebra() {}

  static Node add(Node a, Node b) {
    if (a.is(0) || b.is(0)) {
      return a.is(0) ? b : a;
    }
    if (isNegative(b)) {
      return subtract(a, negate(b));
    }
    return isNegative(a) ? subtract(b, negate(a)) : apply(ADD, a, b);
  }

  static Node subtract(Node a, Node b) {
    if (a.is(0) || b.is(0)) {
      return b.is(0) ? a : negate(b);
    }
    return isNegative(b) ? apply(ADD, a, negate(b)) : apply(SUBTRACT, a, b);
  }

  static Node negate(Node a) {
    return a.is(0) ? ZERO : a.operation() == NEGATE ? a.first() : Node.of(NEGATE, a);
  }

  static Node multiply(double a, Node b) {
    return multiply(Node.number(a), b);
  }

  static Node multiply(Node a, Node b) {
    if (a.is(0) || b.is(0)) {
      return ZERO;
    }
    if (a.is(1) || b.is(1)) {
      return a.is(1) ? b : a;
    }
    // Signs move outwards, where sums absorb them and opposite entries share their work.
    if (isNegative(a) || isNegative(b)) {
      return negate(isNegative(a) ? multiply(negate(a), b) : multiply(a, negate(b)));
    }
    if (b.isNumber() && !a.isNumber()) {
      return multiply(b, a);
    }
    if (a.isNumber() && b.operation() == MULTIPLY && b.first().isNumber()) {
      double product = a.number() * b.first().number();
      if (Double.isFinite(product) && Math.abs(product) >= Double.MIN_NORMAL) {
        return multiply(product, b.last());
      }
    }
    return apply(MULTIPLY, a, b);
  }

  static Node divide(Node a, Node b) {
    if (a.is(0) || b.is(1)) {
      return a;
    }
    return isNegative(a) ? negate(divide(negate(a), b)) : apply(DIVIDE, a, b);
  }

  static Node power(Node a, Node b) {
    return b.is(0) ? ONE : b.is(1) ? a : apply(POWER, a, b);
  }

  static Node square(Node a) {
    return power(a, Node.number(2));
  }

  static Node when(Node condition, Node value) {
    if (condition.is(0) || value.is(0)) {
      return ZERO;
    }
    if (condition.isNumber() || (value.operation() == WHEN && value.first().equals(condition))) {
      return value;
    }
    return value.operation() == NEGATE
        ? negate(when(condition, value.first()))
        : Node.of(WHEN, condition, value);
  }

  /** The operation on its arguments, as a number if they are numbers and the result is finite. */
  static Node apply(Operation operation, Node... arguments) {
    Node last = arguments[arguments.length - 1];
    if (arguments[0].isNumber() && last.isNumber()) {
      double value = operation.apply(arguments[0].number(), last.number());
      if (Double.isFinite(value)) {
        return Node.number(value);
      }
    }
    return Node.of(operation, arguments);
  }

  private static boolean isNegative(Node a) {
    return a.operation() == NEGATE || (a.isNumber() && a.number() < 0);
  }

  /** Rewrites for speed: numbers are folded, and small powers become products and square roots. */
  static List<Node> lower(List<Node> roots) {
    return Graphs.map(
        roots,
        (node, arguments) ->
            arguments.isEmpty() ? node : lower(node.operation(), arguments.toArray(Node[]::new)));
  }

  private static Node lower(Operation operation, Node[] arguments) {
    Node a = arguments[0];
    Node b = arguments[arguments.length - 1];
    if (operation == POWER && b.isNumber() && !a.isNumber()) {
      return expandPower(a, b.number());
    }
    if (operation == MULTIPLY && (a.is(1) || b.is(1))) {
      return a.is(1) ? b : a;
    }
    if (operation == DIVIDE && b.isNumber() && hasExactReciprocal(b.number())) {
      return lower(MULTIPLY, new Node[] {Node.number(1 / b.number()), a});
    }
    if (operation == NEGATE && a.operation() == NEGATE) {
      return a.first();
    }
    return apply(operation, arguments);
  }

  private static boolean hasExactReciprocal(double number) {
    return Math.abs(number) == Math.scalb(1.0, Math.getExponent(number));
  }

  private static Node expandPower(Node base, double exponent) {
    double size = Math.abs(exponent);
    if (size > LARGEST_EXPANDED_POWER || 2 * size != Math.rint(2 * size)) {
      return Node.of(POWER, base, Node.number(exponent));
    }
    Node product = size == Math.rint(size) ? ONE : Node.of(Operation.SQRT, base);
    Node factor = base;
    for (int bits = (int) size; bits > 0; bits >>= 1) {
      if ((bits & 1) == 1) {
        product = product.is(1) ? factor : Node.of(MULTIPLY, product, factor);
      }
      factor = Node.of(MULTIPLY, factor, factor);
    }
    return exponent < 0 ? Node.of(DIVIDE, ONE, product) : product;
  }
}

package dev.secant.formula.internal;

import static dev.secant.formula.internal.Algebra.add;
import static dev.secant.formula.internal.Algebra.apply;
import static dev.secant.formula.internal.Algebra.divide;
import static dev.secant.formula.internal.Algebra.multiply;
import static dev.secant.formula.internal.Algebra.negate;
import static dev.secant.formula.internal.Algebra.power;
import static dev.secant.formula.internal.Algebra.square;
import static dev.secant.formula.internal.Algebra.subtract;
import static dev.secant.formula.internal.Algebra.when;
import static dev.secant.formula.internal.Node.ONE;
import static dev.secant.formula.internal.Node.ZERO;

/** The derivative of each operation, shared by the forward and the reverse mode. */
final class ChainRule {
  private static final double ERF_DERIVATIVE_AT_ZERO = 2 / Math.sqrt(Math.PI);

  private ChainRule() {}

  /** Whether the node can have a finite value with an infinite or undefined derivative. */
  static boolean hasSingularDerivative(Node node) {
    return switch (node.operation()) {
      case SQRT, CBRT, ASIN, ACOS, ACOSH, HYPOT, ATAN2 -> true;
      case POWER ->
          !node.last().isNumber() || node.last().number() != Math.rint(node.last().number());
      default -> false;
    };
  }

  /** The seed times the partial derivative of a node by its argument 0 or 1. */
  static Node times(Node seed, Node node, int argument) {
    if (seed.is(0)) {
      return ZERO;
    }
    // The derivative of an inactive branch stays zero, even if a later factor is not finite.
    boolean negated = seed.operation() == Operation.NEGATE;
    Node size = negated ? seed.first() : seed;
    if (size.operation() == Operation.WHEN) {
      Node product = when(size.first(), rule(size.last(), node, argument == 0));
      return negated ? negate(product) : product;
    }
    return rule(seed, node, argument == 0);
  }

  private static Node rule(Node seed, Node node, boolean first) {
    Node a = node.first();
    Node b = node.last();
    return switch (node.operation()) {
      case NUMBER, NAME, SIGN, STEP, FLOOR, CEIL, LESS, LESS_OR_EQUAL, EQUAL -> ZERO;
      case ENTRY, SUM, RANGE, PAIR -> throw Operation.notPlain();
      case ADD -> seed;
      case SUBTRACT -> first ? seed : negate(seed);
      case NEGATE -> negate(seed);
      case MULTIPLY -> multiply(seed, first ? b : a);
      case DIVIDE -> first ? divide(seed, b) : negate(multiply(divide(seed, b), node));
      case POWER ->
          first
              ? byBase(seed, a, b)
              : when(node, multiply(seed, multiply(node, apply(Operation.LOG, a))));
      case SQRT -> divide(multiply(0.5, seed), node);
      case CBRT -> divide(seed, multiply(3, square(node)));
      case EXP -> multiply(seed, node);
      case EXPM1 -> multiply(seed, apply(Operation.EXP, a));
      case LOG -> divide(seed, a);
      case LOG1P -> divide(seed, add(ONE, a));
      case LOG10 -> divide(seed, multiply(Math.log(10), a));
      case LOG2 -> divide(seed, multiply(Math.log(2), a));
      case SIN -> multiply(seed, apply(Operation.COS, a));
      case COS -> negate(multiply(seed, apply(Operation.SIN, a)));
      case TAN -> multiply(seed, add(ONE, square(node)));
      case ASIN -> divide(seed, root(oneMinusSquare(a)));
      case ACOS -> negate(divide(seed, root(oneMinusSquare(a))));
      case ATAN -> divide(seed, add(ONE, square(a)));
      case ATAN2 -> {
        Node radius = apply(Operation.HYPOT, a, b);
        yield multiply(divide(seed, radius), divide(first ? b : negate(a), radius));
      }
      case HYPOT -> multiply(seed, divide(first ? a : b, node));
      case SINH -> multiply(seed, apply(Operation.COSH, a));
      case COSH -> multiply(seed, apply(Operation.SINH, a));
      case TANH -> multiply(seed, sechSquared(a, node));
      case ASINH -> divide(seed, apply(Operation.HYPOT, ONE, a));
      case ACOSH -> divide(seed, multiply(root(subtract(a, ONE)), root(add(a, ONE))));
      case ATANH -> divide(seed, oneMinusSquare(a));
      case ERF -> multiply(multiply(ERF_DERIVATIVE_AT_ZERO, seed), gaussian(a));
      case ERFC -> multiply(multiply(-ERF_DERIVATIVE_AT_ZERO, seed), gaussian(a));
      case NORMCDF ->
          multiply(
              multiply(1 / Math.sqrt(2 * Math.PI), seed),
              apply(Operation.EXP, multiply(-0.5, square(a))));
      case SIGMOID -> multiply(seed, multiply(node, apply(Operation.SIGMOID, negate(a))));
      case SOFTPLUS -> multiply(seed, apply(Operation.SIGMOID, a));
      case GAMMA -> multiply(seed, multiply(node, apply(Operation.DIGAMMA, a)));
      case LGAMMA -> multiply(seed, apply(Operation.DIGAMMA, a));
      case DIGAMMA -> multiply(seed, apply(Operation.POLYGAMMA, ONE, a));
      case POLYGAMMA -> first ? ZERO : multiply(seed, apply(Operation.POLYGAMMA, add(a, ONE), b));
      case MOD -> first ? seed : negate(multiply(seed, apply(Operation.FLOOR, divide(a, b))));
      case ABS -> multiply(seed, apply(Operation.SIGN, a));
      case MAX -> branch(seed, subtract(b, a), first);
      case MIN -> branch(seed, subtract(a, b), first);
      case WHEN -> first ? ZERO : when(a, seed);
    };
  }

  /** b a^(b - 1); the factor b is 0 before the power can be infinite, as for x^0 at 0. */
  private static Node byBase(Node seed, Node a, Node b) {
    Node lowered = power(a, subtract(b, ONE));
    if (b.isNumber()) {
      return multiply(multiply(b, seed), lowered);
    }
    // The guard is 0 only where a and b both are, so it hides no derivative by b elsewhere.
    Node guard = add(apply(Operation.ABS, a), apply(Operation.ABS, b));
    return multiply(seed, when(guard, multiply(b, lowered)));
  }

  /** The second argument is taken where the margin is positive, so a tie goes to the first. */
  private static Node branch(Node seed, Node margin, boolean first) {
    Node second = apply(Operation.STEP, margin);
    return when(first ? subtract(ONE, second) : second, seed);
  }

  /** 1 - tanh² cancels to 0 for large arguments, and 1/cosh² has an overflowing derivative. */
  private static Node sechSquared(Node a, Node tanh) {
    Node decay = apply(Operation.EXP, multiply(-2, apply(Operation.ABS, a)));
    return multiply(decay, square(add(ONE, apply(Operation.ABS, tanh))));
  }

  private static Node root(Node a) {
    return apply(Operation.SQRT, a);
  }

  private static Node oneMinusSquare(Node a) {
    return multiply(subtract(ONE, a), add(ONE, a));
  }

  private static Node gaussian(Node a) {
    return apply(Operation.EXP, negate(square(a)));
  }
}

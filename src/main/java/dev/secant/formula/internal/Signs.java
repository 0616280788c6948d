package dev.secant.formula.internal;

import java.util.List;
import java.util.Map;

/** What the form of an expression proves about its sign, for any values of its names. */
enum Signs {
  UNKNOWN,
  NONNEGATIVE,
  /** Bounded away from 0, as 1 + x² is and exp(x) is not. */
  POSITIVE;

  /** The sign of each node under the roots. */
  static Map<Node, Signs> of(List<Node> roots) {
    return Graphs.fold(roots, Signs::of);
  }

  private static Signs of(Node node, List<Signs> arguments) {
    if (arguments.isEmpty()) {
      return node.number() > 0 ? POSITIVE : node.is(0) ? NONNEGATIVE : UNKNOWN;
    }
    Signs a = arguments.get(0);
    Signs b = arguments.get(arguments.size() - 1);
    Signs weaker = a.compareTo(b) < 0 ? a : b;
    Signs stronger = a.compareTo(b) < 0 ? b : a;
    return switch (node.operation()) {
      case ADD -> weaker == UNKNOWN ? UNKNOWN : stronger;
      case MULTIPLY -> weaker == UNKNOWN && node.first().equals(node.last()) ? NONNEGATIVE : weaker;
      case DIVIDE -> weaker == UNKNOWN || node.last().isNumber() ? weaker : NONNEGATIVE;
      case POWER -> {
        boolean even = node.last().isNumber() && node.last().number() % 2 == 0;
        yield a == POSITIVE && b == POSITIVE ? a : even || a != UNKNOWN ? NONNEGATIVE : UNKNOWN;
      }
      case SQRT, ABS, HYPOT -> stronger == POSITIVE ? POSITIVE : NONNEGATIVE;
      case MAX -> stronger;
      case MIN -> weaker;
      case COSH -> POSITIVE;
      case EXP, SIGMOID, SOFTPLUS, NORMCDF, ERFC -> NONNEGATIVE;
      default -> UNKNOWN;
    };
  }
}

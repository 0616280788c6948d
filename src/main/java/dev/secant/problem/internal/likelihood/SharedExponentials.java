package dev.secant.problem.internal.likelihood;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import java.util.List;

/**
 * Rewrites a density and its derivatives so that they share their calls of exp and log, which take
 * most of a pass. The forms have kinks that cancel, so they come after differentiation.
 */
final class SharedExponentials {
  private static final Expression ONE = Expression.constant(1);

  private SharedExponentials() {}

  static List<Node> of(List<Expression> outputs) {
    return Graphs.<Node>map(
        Node.all(outputs), (node, arguments) -> Node.of(rewritten(node.with(arguments))));
  }

  private static Expression rewritten(Node node) {
    if (node.operation() != Operation.SIGMOID && node.operation() != Operation.SOFTPLUS) {
      return node;
    }
    Node u = node.first();
    Node unsigned = u;
    while (unsigned.operation() == Operation.NEGATE) {
      unsigned = unsigned.first();
    }
    Expression small = unsigned.abs().negate().exp();
    Expression sum = small.plus(1);
    Expression inverse = ONE.dividedBy(sum);
    if (node.operation() == Operation.SIGMOID) {
      // The numerator is 1 for u > 0 and otherwise exp(u), without a branch to mispredict.
      return Expression.call("min", ONE, Expression.call("max", small, u.times(1e300)))
          .times(inverse);
    }
    // This is log1p: the second term restores what the sum has rounded away.
    Expression logarithm = sum.log().plus(small.minus(sum.minus(1)).times(inverse));
    return Expression.call("max", u, Expression.constant(0)).plus(logarithm);
  }
}

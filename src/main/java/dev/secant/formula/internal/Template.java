package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * An expression with a placeholder for each of its numbers, so that formulas which differ only in
 * their numbers have the same shape. Zeros and exponents such as 2 or 1.5 stay as they are, since
 * simplification and differentiation treat them specially.
 *
 * @param numbers the value of each {@link #placeholder}
 */
public record Template(Expression shape, double[] numbers) {
  public static Template of(Expression expression) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    int[] count = {0};
    List<Node> shape =
        Graphs.<Node>map(
            List.of(Node.of(expression)),
            (node, arguments) -> {
              List<Node> replaced = new ArrayList<>(arguments);
              for (int k = 0; k < arguments.size(); k++) {
                if (isReplaceable(node, k)) {
                  numbers.add(arguments.get(k).number());
                  replaced.set(k, Node.name(placeholder(count[0]++)));
                }
              }
              return arguments.isEmpty()
                  ? node
                  : Node.of(node.operation(), replaced.toArray(Node[]::new));
            });
    return new Template(shape.get(0), numbers.build().toArray());
  }

  /** The name that stands for a number. No formula's text can hold it. */
  public static String placeholder(int index) {
    return "#number" + index;
  }

  private static boolean isReplaceable(Node parent, int k) {
    Node argument = parent.arguments().get(k);
    boolean exponent = parent.operation() == Operation.POWER && k == 1;
    return argument.isNumber()
        && argument.number() != 0
        && !(exponent && 2 * argument.number() == Math.rint(2 * argument.number()));
  }
}

package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A term of a formula that is not smooth everywhere.
 *
 * @param gap an expression that is 0 exactly where the term is not smooth
 * @param smoothable whether {@link #smoothed} rounds it off; jumps and the edge of a domain stay
 */
public record Kink(Node term, Node gap, boolean smoothable) {
  /** The nonsmooth terms that depend on the variables, inner ones first. */
  public static List<Kink> all(List<? extends Expression> formulas, Collection<String> variables) {
    List<Node> roots = Node.all(formulas);
    List<Node> order = Graphs.order(roots);
    Set<Node> active = Graphs.dependents(order, variables);
    Map<Node, Signs> signs = Signs.of(roots);
    List<Kink> kinks = new ArrayList<>();
    for (Node node : order) {
      Kink kink = active.contains(node) && !node.isName() ? of(node, signs, active) : null;
      if (kink != null) {
        kinks.add(kink);
      }
    }
    return kinks;
  }

  private static @Nullable Kink of(Node node, Map<Node, Signs> signs, Set<Node> active) {
    Node a = node.first();
    Node b = node.last();
    Signs sign = Graphs.at(signs, a);
    return switch (node.operation()) {
      case ABS -> sign == Signs.UNKNOWN ? new Kink(node, a, true) : null;
      case MIN, MAX -> new Kink(node, Algebra.subtract(a, b), true);
      case HYPOT -> signs.get(node) == Signs.POSITIVE ? null : new Kink(node, node, true);
      case SQRT, CBRT -> root(node, sign);
      case POWER -> {
        // Powers from 2 on have two derivatives. A named exponent counts under a sum of squares.
        boolean rough =
            b.isNumber()
                ? b.number() > 0 && b.number() < 2 && !b.is(1)
                : sign == Signs.NONNEGATIVE && a.operation() == Operation.ADD;
        yield rough && active.contains(a) ? root(node, sign) : null;
      }
      case SIGN, STEP -> new Kink(node, a, false);
      case LESS, LESS_OR_EQUAL -> new Kink(node, Algebra.subtract(a, b), false);
      case FLOOR, CEIL -> new Kink(node, toWhole(a), false);
      case MOD -> new Kink(node, toWhole(Algebra.divide(a, b)), false);
      default -> null;
    };
  }

  private static @Nullable Kink root(Node node, Signs sign) {
    return sign == Signs.POSITIVE ? null : new Kink(node, node.first(), sign == Signs.NONNEGATIVE);
  }

  private static Node toWhole(Node a) {
    return Algebra.subtract(a, Node.of(Operation.FLOOR, Algebra.add(a, Node.number(0.5))));
  }

  /**
   * The formula with its kinks rounded off: |z| becomes √(z² + w²), and min and max follow from it.
   *
   * @param scales for each kink, the typical size of its gap
   * @param mu the width w as a fraction of that size
   */
  public static Expression smoothed(
      Expression formula, List<Kink> kinks, double[] scales, double mu) {
    Map<Node, Double> sizes = new HashMap<>();
    for (int k = 0; k < scales.length; k++) {
      if (kinks.get(k).smoothable) {
        sizes.put(kinks.get(k).term, scales[k]);
      }
    }
    return Graphs.<Node>map(
            List.of(Node.of(formula)),
            (node, arguments) -> {
              Node same = node.with(arguments);
              Double scale = sizes.get(node);
              return scale == null ? same : Node.of(smoothed(same, scale, mu));
            })
        .get(0);
  }

  private static Expression smoothed(Node term, double scale, double mu) {
    Node a = term.first();
    Node b = term.last();
    double square = Math.max(Double.MIN_NORMAL, Math.pow(mu * scale, 2));
    return switch (term.operation()) {
      case ABS -> a.squared().plus(square).sqrt();
      case HYPOT -> a.squared().plus(b.squared()).plus(square).sqrt();
      case MAX -> a.plus(b).plus(a.minus(b).squared().plus(square).sqrt()).times(0.5);
      case MIN -> a.plus(b).minus(a.minus(b).squared().plus(square).sqrt()).times(0.5);
      // The gap of a root is a square already.
      default -> term.with(List.of(Node.of(a.plus(mu * mu * scale)), b));
    };
  }

  /** The term for a message. */
  public String text() {
    return Diagnosis.brief(term);
  }
}

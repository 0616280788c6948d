package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds names in which an expression is affine, jointly, by its structure. */
public final class Linearity {
  private static final int NONLINEAR = 2;

  private Linearity() {}

  /**
   * A maximal set of such names. In a*(b*u + c*v) the choice matters, so they are collected
   * greedily from both ends of the list, and the larger set is taken.
   */
  public static Set<String> linearNames(Expression expression, List<String> names) {
    Set<String> forwards = greedy(Node.of(expression), names);
    if (forwards.size() == names.size()) {
      return forwards;
    }
    List<String> reversed = new ArrayList<>(names);
    Collections.reverse(reversed);
    Set<String> backwards = greedy(Node.of(expression), reversed);
    return backwards.size() > forwards.size() ? backwards : forwards;
  }

  private static Set<String> greedy(Node root, List<String> names) {
    Set<String> linear = new HashSet<>(names);
    if (degree(root, linear) < NONLINEAR) {
      return linear;
    }
    linear.clear();
    for (String name : names) {
      linear.add(name);
      if (degree(root, linear) >= NONLINEAR) {
        linear.remove(name);
      }
    }
    return linear;
  }

  /** 0 for a constant in these names, 1 for an affine expression, and otherwise 2. */
  private static int degree(Node root, Set<String> names) {
    return Graphs.<Integer>map(
            List.of(root),
            (node, degrees) -> {
              int highest = degrees.stream().max(Integer::compare).orElse(0);
              return switch (node.operation()) {
                case NAME -> names.contains(node.name()) ? 1 : 0;
                case ADD, SUBTRACT, NEGATE -> highest;
                case MULTIPLY -> Math.min(NONLINEAR, degrees.get(0) + degrees.get(1));
                case DIVIDE -> degrees.get(1) == 0 ? highest : NONLINEAR;
                default -> highest == 0 ? 0 : NONLINEAR;
              };
            })
        .get(0);
  }
}

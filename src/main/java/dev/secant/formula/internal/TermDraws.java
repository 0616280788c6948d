package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Draws parameters so that each of some terms without units is of order one, as the terms of a log
 * density are, or those of a rate times a time over its state. One thread uses it at a time.
 */
public final class TermDraws {
  private final List<String> parameters;
  private final Map<String, Double> constants;
  private final Map<String, double[]> columns;
  private final DataScales scales;

  /** The columns have one length, above 0. */
  public TermDraws(
      List<String> parameters, Map<String, Double> constants, Map<String, double[]> columns) {
    this.parameters = parameters;
    this.constants = constants;
    this.columns = columns;
    int rows = columns.values().iterator().next().length;
    scales = new DataScales(new double[rows], rows);
  }

  /** Terms that are taken in a random order. The first that has a parameter decides it. */
  public final class Group {
    private final List<ParameterDraws> terms = new ArrayList<>();

    private Group() {}

    /** Replaces each NaN in x that is a parameter of a term. */
    public void fill(double[] x, SplittableRandom random) {
      List<ParameterDraws> order = new ArrayList<>(terms);
      for (int k = order.size(); k > 0; k--) {
        Collections.swap(order, random.nextInt(k), k - 1);
        order.get(k - 1).fill(x, scales, random);
      }
    }
  }

  public Group of(List<? extends Expression> terms) {
    double[] lower = new double[parameters.size()];
    double[] upper = new double[parameters.size()];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    Group group = new Group();
    for (Expression term : terms) {
      if (!Collections.disjoint(term.names(), parameters)) {
        group.terms.add(
            new ParameterDraws(term, parameters, Set.of(), constants, columns, lower, upper));
      }
    }
    return group;
  }

  /** The summands of an expression without their signs, in every branch of an {@code if}. */
  public static List<Node> summands(Expression sum) {
    Set<Node> seen = new LinkedHashSet<>();
    List<Node> summands = new ArrayList<>();
    Deque<Node> open = new ArrayDeque<>(List.of(Node.of(sum)));
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (seen.add(node)) {
        switch (node.operation()) {
          case ADD, SUBTRACT, NEGATE -> open.addAll(node.arguments());
          case WHEN -> open.add(node.last());
          default -> summands.add(node);
        }
      }
    }
    return summands;
  }
}

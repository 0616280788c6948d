package dev.secant.formula.internal;

import static dev.secant.formula.internal.Node.ONE;
import static dev.secant.formula.internal.Node.ZERO;

import dev.secant.formula.Expression;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Derivatives as transforms from graph to graph. Terms that do not depend on the variables are
 * never differentiated, so x + acos(1) has the derivative 1.
 */
public final class Derivatives {
  private Derivatives() {}

  /** Whether an expression is the literal zero, as a derivative that vanishes by structure is. */
  public static boolean isZero(Expression expression) {
    return Node.of(expression).is(0);
  }

  /** One partial derivative, which may be differentiated again by any name. */
  public static Expression partial(Expression function, String name) {
    return reverse(List.of(Node.of(function)), List.of(name), List.of(ONE), false)
        .getOrDefault(name, ZERO);
  }

  /** The gradient, by the reverse mode. Other names are data: never differentiate it by them. */
  public static List<Expression> gradient(Expression function, List<String> variables) {
    return adjoint(List.of(function), variables, List.of(ONE));
  }

  /**
   * The partial derivatives that do not vanish by structure, at a cost independent of the others.
   */
  public static Map<String, Expression> partials(Expression function, Set<String> variables) {
    return reverse(List.of(Node.of(function)), variables, List.of(ONE), true);
  }

  /** The lower triangle of the Hessian by rows: entry (i, j ≤ i) is at i(i + 1)/2 + j. */
  public static List<Expression> hessian(Expression function, List<String> variables) {
    List<Expression> gradient = gradient(function, variables);
    List<Expression> entries = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      entries.addAll(gradient(gradient.get(i), variables.subList(0, i + 1)));
    }
    return List.copyOf(entries);
  }

  /** Jᵀw, by the reverse mode: one entry for each variable. */
  public static List<Expression> adjoint(
      List<? extends Expression> outputs,
      List<String> variables,
      List<? extends Expression> weights) {
    Map<String, Expression> partials =
        reverse(Node.all(outputs), variables, Node.all(weights), true);
    return variables.stream().map(name -> partials.getOrDefault(name, ZERO)).toList();
  }

  /** J v, by the forward mode: one entry for each output. */
  public static List<Expression> tangent(
      List<? extends Expression> outputs,
      List<String> variables,
      List<? extends Expression> directions) {
    List<Node> roots = Node.all(outputs);
    List<Node> order = Graphs.order(roots);
    Set<Node> active = Graphs.dependents(order, variables);
    Set<Node> guarded = underSingularNodes(order, active);
    Map<Node, Node> tangents = new HashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      tangents.put(Node.name(variables.get(i)), Node.of(directions.get(i)));
    }
    for (Node node : order) {
      for (int k = 0; k < node.arguments().size(); k++) {
        Node seed = tangents.getOrDefault(node.arguments().get(k), ZERO);
        Node term = ChainRule.times(seed, node, k);
        tangents.merge(
            node, needsGuard(node, k, guarded) ? guard(term, node, k, active) : term, Algebra::add);
      }
    }
    return roots.stream().<Expression>map(root -> tangents.getOrDefault(root, ZERO)).toList();
  }

  private static Map<String, Expression> reverse(
      List<Node> roots, Collection<String> variables, List<Node> weights, boolean othersAreData) {
    List<Node> order = Graphs.order(roots);
    Set<Node> active = Graphs.dependents(order, variables);
    Set<Node> guarded = othersAreData ? underSingularNodes(order, active) : Set.of();
    Map<Node, Node> adjoints = new HashMap<>();
    for (int i = 0; i < roots.size(); i++) {
      adjoints.merge(roots.get(i), weights.get(i), Algebra::add);
    }
    Map<String, Expression> partials = new LinkedHashMap<>();
    for (int i = order.size() - 1; i >= 0; i--) {
      Node node = order.get(i);
      Node seed = adjoints.getOrDefault(node, ZERO);
      if (node.isName() && active.contains(node) && !seed.is(0)) {
        partials.put(node.name(), seed);
      }
      for (int k = 0; k < node.arguments().size(); k++) {
        Node argument = node.arguments().get(k);
        if (active.contains(argument)) {
          Node term = ChainRule.times(seed, node, k);
          adjoints.merge(
              argument,
              othersAreData && needsGuard(node, k, guarded) ? guard(term, node, k, active) : term,
              Algebra::add);
        }
      }
    }
    return partials;
  }

  /** The nodes inside an operation whose derivative may be infinite. */
  private static Set<Node> underSingularNodes(List<Node> order, Set<Node> active) {
    Set<Node> under = new HashSet<>();
    for (int i = order.size() - 1; i >= 0; i--) {
      Node node = order.get(i);
      if (active.contains(node)
          && (under.contains(node) || ChainRule.hasSingularDerivative(node))) {
        under.addAll(node.arguments());
      }
    }
    return under;
  }

  /** A logarithm is guarded too: y*log(p) does not depend on p where the datum y is 0. */
  private static boolean needsGuard(Node node, int argument, Set<Node> underSingular) {
    Operation inner = node.arguments().get(argument).operation();
    return underSingular.contains(node) || inner == Operation.LOG || inner == Operation.LOG1P;
  }

  /**
   * Where a datum t is 0, t*k and t/k do not depend on k at all. So sqrt(k*t) has the derivative 0
   * there, and not ∞ × 0: a common first row in a table to fit.
   */
  private static Node guard(Node term, Node node, int argument, Set<Node> active) {
    boolean scales =
        node.operation() == Operation.MULTIPLY
            || (node.operation() == Operation.DIVIDE && argument == 1);
    Node other = argument == 0 ? node.last() : node.first();
    return scales && !active.contains(other) ? Algebra.when(other, term) : term;
  }
}

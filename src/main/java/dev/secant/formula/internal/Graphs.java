package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;

/** Walks over expression graphs. None recurses, so depth is no limit. */
public final class Graphs {
  private Graphs() {}

  /** Each node under the roots once, arguments first and from left to right. */
  static List<Node> order(List<Node> roots) {
    List<Node> order = new ArrayList<>();
    Set<Node> done = new HashSet<>();
    Deque<Node> path = new ArrayDeque<>();
    for (Node root : roots) {
      path.push(root);
      while (!path.isEmpty()) {
        Node node = path.element();
        if (!node.arguments().isEmpty() && !done.contains(node.first())) {
          path.push(node.first());
        } else if (!node.arguments().isEmpty() && !done.contains(node.last())) {
          path.push(node.last());
        } else if (done.add(path.pop())) {
          order.add(node);
        }
      }
    }
    return order;
  }

  /** Computes a result for each node from the results for its arguments. */
  static <T> Map<Node, T> fold(List<Node> roots, BiFunction<Node, List<T>, T> rule) {
    Map<Node, T> results = new HashMap<>();
    for (Node node : order(roots)) {
      results.put(node, rule.apply(node, lookUp(results, node.arguments())));
    }
    return results;
  }

  /** The results of {@link #fold} for the roots alone. */
  static <T> List<T> map(List<Node> roots, BiFunction<Node, List<T>, T> rule) {
    return lookUp(fold(roots, rule), roots);
  }

  static <T> List<T> lookUp(Map<Node, T> results, List<Node> nodes) {
    List<T> found = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      found.add(at(results, node));
    }
    return found;
  }

  static <T> T at(Map<Node, T> results, Node node) {
    return Objects.requireNonNull(results.get(node));
  }

  /** Those of the ordered nodes that depend on one of the names. */
  static Set<Node> dependents(List<Node> order, Collection<String> names) {
    Set<String> wanted = names instanceof Set<String> set ? set : new HashSet<>(names);
    Set<Node> dependents = new HashSet<>();
    for (Node node : order) {
      if (node.arguments().isEmpty()
          ? wanted.contains(node.name())
          : dependents.contains(node.first()) || dependents.contains(node.last())) {
        dependents.add(node);
      }
    }
    return dependents;
  }

  public static List<String> names(List<? extends Expression> roots) {
    return order(Node.all(roots)).stream().filter(Node::isName).map(Node::name).toList();
  }

  public static Node substitute(Node root, Map<String, ? extends Expression> replacements) {
    return Graphs.<Node>map(
            List.of(root),
            (node, arguments) -> {
              if (!arguments.isEmpty()) {
                return Node.of(node.operation(), arguments.toArray(Node[]::new));
              }
              Expression replacement = replacements.get(node.name());
              return replacement == null ? node : Node.of(replacement);
            })
        .get(0);
  }

  /** The value, bit for bit as a compiled kernel gives it. */
  public static double value(Node root, Map<String, ? extends Number> values) {
    Node lowered = Algebra.lower(List.of(root)).get(0);
    return at(values(List.of(lowered), values), lowered);
  }

  /** The value of every node under the roots. */
  static Map<Node, Double> values(List<Node> roots, Map<String, ? extends Number> values) {
    return fold(
        roots,
        (node, arguments) -> {
          if (!node.isName()) {
            return node.isNumber()
                ? node.number()
                : node.operation().apply(arguments.get(0), arguments.get(arguments.size() - 1));
          }
          Number value = values.get(node.name());
          if (value == null) {
            throw new IllegalArgumentException(Names.unknown(node.name(), values.keySet()));
          }
          return value.doubleValue();
        });
  }
}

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
import java.util.function.Predicate;

/** Walks over expression graphs. None recurses, so depth is no limit. */
public final class Graphs {
  private Graphs() {}

  /** Each node under the roots once, arguments first and from left to right. */
  public static List<Node> order(List<Node> roots) {
    return order(roots, node -> false);
  }

  /** The same, without descending below the nodes that count as leaves. */
  public static List<Node> order(List<Node> roots, Predicate<Node> isLeaf) {
    List<Node> order = new ArrayList<>();
    Set<Node> done = new HashSet<>();
    Deque<Node> path = new ArrayDeque<>();
    for (Node root : roots) {
      path.push(root);
      while (!path.isEmpty()) {
        Node node = path.element();
        boolean inner = !node.arguments().isEmpty() && !isLeaf.test(node);
        if (inner && !done.contains(node.first())) {
          path.push(node.first());
        } else if (inner && !done.contains(node.last())) {
          path.push(node.last());
        } else if (done.add(path.pop())) {
          order.add(node);
        }
      }
    }
    return order;
  }

  /** Computes a result for each node from the results for its arguments. */
  public static <T> Map<Node, T> fold(List<Node> roots, BiFunction<Node, List<T>, T> rule) {
    Map<Node, T> results = new HashMap<>();
    for (Node node : order(roots)) {
      results.put(node, rule.apply(node, lookUp(results, node.arguments())));
    }
    return results;
  }

  /** The results of {@link #fold} for the roots alone. */
  public static <T> List<T> map(List<Node> roots, BiFunction<Node, List<T>, T> rule) {
    return lookUp(fold(roots, rule), roots);
  }

  public static <T> List<T> lookUp(Map<Node, T> results, List<Node> nodes) {
    List<T> found = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      found.add(at(results, node));
    }
    return found;
  }

  public static <T> T at(Map<Node, T> results, Node node) {
    return Objects.requireNonNull(results.get(node));
  }

  /** Those of the ordered nodes that depend on one of the names. */
  public static Set<Node> dependents(List<Node> order, Collection<String> names) {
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
              Expression replacement = replacements.get(node.name());
              return replacement == null || !node.isName()
                  ? node.with(arguments)
                  : Node.of(replacement);
            })
        .get(0);
  }

  /** The value, bit for bit as a compiled kernel gives it. */
  public static double value(Node root, Map<String, ? extends Number> values) {
    Node lowered = Algebra.lower(List.of(root)).get(0);
    double plain = at(values(List.of(lowered), values), lowered);
    if (Double.isFinite(plain)) {
      return plain;
    }
    List<String> names = names(List.of(lowered));
    List<Double> given = new ArrayList<>();
    Program program = Program.of(List.of(lowered), List.of(), names, given);
    given.addAll(
        0,
        names.stream()
            .map(name -> Objects.requireNonNull(values.get(name)).doubleValue())
            .toList());
    double[] registers = given.stream().mapToDouble(Double::doubleValue).toArray();
    return new Limits(program, names.size(), registers).outputs(new double[0])[0];
  }

  /** The value of every node under the roots. */
  public static Map<Node, Double> values(List<Node> roots, Map<String, ? extends Number> values) {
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

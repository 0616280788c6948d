package dev.secant.formula.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What text and LaTeX share: precedence, and naming the terms that are too large to repeat or too
 * deep to nest. Written out as a tree, a graph could be exponentially long.
 */
abstract class Printer {
  static final int SUM = 1;
  static final int PRODUCT = 2;
  static final int SIGNED = 3;
  static final int POWER = 4;
  static final int ATOM = 5;

  private static final int LARGEST_REPEATED = 24;
  private static final int DEEPEST = Parser.DEEPEST_NESTING / 4;

  /** The terms that go by a name, each after those it uses. */
  final Map<Node, String> labels = new LinkedHashMap<>();

  Printer(List<Node> roots, Map<String, Node> definitions) {
    List<Node> order = Graphs.order(roots);
    Set<String> taken = new HashSet<>(definitions.keySet());
    Map<Node, Integer> uses = new HashMap<>();
    for (Node node : order) {
      taken.add(node.name());
      node.arguments().forEach(argument -> uses.merge(argument, 1, Integer::sum));
    }
    Map<Node, String> given = new HashMap<>();
    definitions.forEach((name, node) -> given.putIfAbsent(node, name));
    Map<Node, Integer> sizes = new HashMap<>();
    Map<Node, Integer> depths = new HashMap<>();
    int counter = 0;
    for (Node node : order) {
      int size = 1;
      int depth = 0;
      for (int k = 0; k < node.arguments().size(); k++) {
        Node argument = node.arguments().get(k);
        boolean chained =
            k == 0 && precedence(node) <= PRODUCT && precedence(argument) == precedence(node);
        size += sizes.getOrDefault(argument, 1);
        depth = Math.max(depth, depths.getOrDefault(argument, 0) + (chained ? 0 : 1));
      }
      if (size > 1 && given.containsKey(node)) {
        labels.put(node, given.get(node));
      } else if (node.operation() != Operation.PAIR
          && node.operation() != Operation.RANGE
          && (depth > DEEPEST || (size > LARGEST_REPEATED && uses.getOrDefault(node, 0) > 1))) {
        do {
          counter++;
        } while (taken.contains("t" + counter));
        labels.put(node, "t" + counter);
      } else {
        sizes.put(node, size);
        depths.put(node, depth);
      }
    }
  }

  /** The pieces of one node: strings, and the nodes to print between them. */
  abstract List<Object> pieces(Node node);

  abstract String name(String name);

  static int precedence(Node node) {
    return switch (node.operation()) {
      case ADD, SUBTRACT -> node.isChoice() ? ATOM : SUM;
      case MULTIPLY, DIVIDE -> PRODUCT;
      case NEGATE -> SIGNED;
      case POWER -> POWER;
      case NUMBER -> Math.copySign(1, node.number()) < 0 ? SIGNED : ATOM;
      default -> ATOM;
    };
  }

  /** The precedence of a node as it appears inside another. */
  final int binding(Node node) {
    return labels.containsKey(node) ? ATOM : precedence(node);
  }

  /** Whether a node is a comparison that is written out where it is used. */
  final boolean isComparison(Node node) {
    return node.operation().isComparison() && !labels.containsKey(node);
  }

  /** The sides of a comparison around its symbol; the symbols are for <, ≤, = and ≠. */
  static List<Object> comparison(Node node, String... symbols) {
    Node a = node.first();
    if (node.operation() != Operation.EQUAL) {
      return List.of(a, symbols[node.operation() == Operation.LESS ? 0 : 1], node.last());
    }
    return a.operation() == Operation.EQUAL && node.last().equals(Node.ZERO)
        ? List.of(a.first(), symbols[3], a.last())
        : List.of(a, symbols[2], node.last());
  }

  /** The node's label, or else its pieces. */
  final String use(Node node) {
    return write(node);
  }

  /** The node's pieces, even if it has a label. */
  final String define(Node node) {
    return write(pieces(node));
  }

  private String write(Object start) {
    StringBuilder text = new StringBuilder();
    Deque<Object> pending = new ArrayDeque<>(List.of(start));
    while (!pending.isEmpty()) {
      Object piece = pending.pop();
      if (piece instanceof Node node) {
        String label = labels.get(node);
        pending.push(label == null ? pieces(node) : name(label));
      } else if (piece instanceof List<?> pieces) {
        for (int i = pieces.size() - 1; i >= 0; i--) {
          pending.push(pieces.get(i));
        }
      } else {
        text.append(piece);
      }
    }
    return text.toString();
  }

  /** Digits that read back as the same double: 2, 0.25, 1e-8. */
  static String digits(double number) {
    return Double.toString(number).replaceFirst("\\.0(?=E|$)", "").replace('E', 'e');
  }
}

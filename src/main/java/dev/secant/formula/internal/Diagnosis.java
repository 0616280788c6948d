package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the term of a formula that has no value or no derivative at a point. */
public final class Diagnosis {
  private static final int LONGEST_TERM = 120;
  private static final int MOST_NAMES = 6;

  private final Map<String, ? extends Number> point;

  private Diagnosis(Map<String, ? extends Number> point) {
    this.point = point;
  }

  /** A sentence that names the term at fault; empty if the value and the gradient are finite. */
  public static Optional<String> explain(
      Expression function, List<String> variables, Map<String, ? extends Number> point) {
    Diagnosis diagnosis = new Diagnosis(point);
    Node root = Node.of(function);
    if (!Double.isFinite(root.value(point))) {
      return Optional.of(diagnosis.withoutValue(root));
    }
    List<Node> gradient = Algebra.lower(Node.all(Derivatives.gradient(root, variables)));
    Map<Node, Double> derivatives = Graphs.values(gradient, point);
    for (int i = 0; i < variables.size(); i++) {
      if (!isFinite(derivatives, gradient.get(i)) && !hasLimit(gradient.get(i), point)) {
        return Optional.of(diagnosis.withoutDerivative(root, variables.get(i)));
      }
    }
    return Optional.empty();
  }

  /**
   * Descends along values that are not finite, and so ignores those that do not affect the result.
   */
  private String withoutValue(Node root) {
    Map<Node, Double> values = Graphs.values(List.of(root), point);
    Node node = root;
    while (!node.arguments().isEmpty()
        && !(isFinite(values, node.first()) && isFinite(values, node.last()))) {
      boolean both = !isFinite(values, node.first()) && !isFinite(values, node.last());
      boolean harmless = both ? hasLimit(node.first(), point) : isFinite(values, node.first());
      node = harmless ? node.last() : node.first();
    }
    double value = Graphs.at(values, node);
    if (node.isName()) {
      return Names.brief(node.name()) + " is " + value + ".";
    }
    return "The term "
        + brief(node)
        + (Double.isNaN(value) ? " has no value" : " is infinite")
        + place(node)
        + ".";
  }

  /** Descends along partial derivatives that are not finite. */
  private String withoutDerivative(Node root, String variable) {
    List<Node> order = Graphs.order(List.of(root));
    Set<Node> active = Graphs.dependents(order, List.of(variable));
    List<Node> terms = order.stream().filter(active::contains).toList();
    List<Node> tangents =
        Node.all(Derivatives.tangent(terms, List.of(variable), List.of(Node.ONE)));
    Map<Node, Double> values = Graphs.values(tangents, point);
    Map<Node, Node> faulty = new HashMap<>();
    for (int i = 0; i < terms.size(); i++) {
      if (!isFinite(values, tangents.get(i))) {
        faulty.put(terms.get(i), tangents.get(i));
      }
    }
    Node node = root;
    while (node.arguments().stream().anyMatch(faulty::containsKey)) {
      // Of two such arguments, one may have a derivative after all, as a limit.
      Node first = faulty.get(node.first());
      boolean both = first != null && faulty.containsKey(node.last());
      node = first == null || (both && hasLimit(first, point)) ? node.last() : node.first();
    }
    return "The term "
        + brief(node)
        + " has no finite derivative with respect to "
        + Names.brief(variable)
        + place(node)
        + ".";
  }

  private static boolean hasLimit(Node node, Map<String, ? extends Number> point) {
    return Double.isFinite(node.value(point));
  }

  private static boolean isFinite(Map<Node, Double> values, Node node) {
    return Double.isFinite(Graphs.at(values, node));
  }

  private String place(Node term) {
    List<String> names = term.names();
    String listed =
        names.stream()
            .limit(MOST_NAMES)
            .map(name -> Names.brief(name) + " = " + Printer.digits(Node.name(name).value(point)))
            .collect(Collectors.joining(", "));
    return names.isEmpty() ? "" : " at " + listed + (names.size() > MOST_NAMES ? " and so on" : "");
  }

  /** A term for a message, with the middle of a long one left out. */
  public static String brief(Node term) {
    String text = term.toString();
    int half = LONGEST_TERM / 2;
    return text.length() <= LONGEST_TERM
        ? text
        : text.substring(0, half) + " ... " + text.substring(text.length() - half);
  }
}

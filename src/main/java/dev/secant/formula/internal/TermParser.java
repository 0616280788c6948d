package dev.secant.formula.internal;

import dev.secant.formula.FormulaException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the terms of a formula. Sums and products are loops, so only nesting uses the stack.
 *
 * <pre>
 * ranges    = name "=" sum ".." sum { "," name "=" sum ".." sum }
 * sum       = product { ("+" | "-") product }
 * product   = signed { ("*" | "/") signed }
 * signed    = ("+" | "-") signed | atom [ ("^" | "**") signed ]
 * atom      = number | name [ "[" sum [ "," sum ] "]" ] | "(" condition ")"
 *           | "sum" "(" ranges "," sum ")" | name "(" condition { "," condition } ")"
 * condition = sum { relation sum }, joined by "and" and then by "or"
 * </pre>
 */
class TermParser {
  static final int DEEPEST_NESTING = 250;

  final Scanner scanner;
  final Map<String, Node> definitions = new LinkedHashMap<>();
  final Map<Node, Integer> places = new HashMap<>();
  private final boolean indexed;
  private int depth;

  /** Sums over indices and entries of arrays are refused unless {@code indexed} is set. */
  TermParser(String text, boolean indexed) {
    scanner = new Scanner(text);
    this.indexed = indexed;
  }

  static String newName(Scanner scanner) {
    if (!scanner.atName()) {
      throw scanner.expected("a name");
    }
    int start = scanner.position();
    boolean quoted = scanner.atBacktick();
    String name = scanner.name();
    if (!quoted && Names.isPi(name)) {
      throw scanner.error(name + " is the number 3.14159...; choose another name.", start);
    }
    return name;
  }

  Node range() {
    int start = scanner.position();
    String name = scanner.atName() ? newName(scanner) : "";
    if (name.isEmpty() || !(scanner.take("=") || scanner.takeWord("in"))) {
      throw scanner.error("Expected an index and its range, such as i = 0..n-1.", start);
    }
    if (definitions.containsKey(name)) {
      throw scanner.error(Names.brief(name) + " names a term; choose another index.", start);
    }
    Node first = sum();
    if (!scanner.take("..")) {
      throw scanner.expected("'..' between the ends of the range");
    }
    Node ends = Node.of(Operation.PAIR, first, sum());
    return placed(Node.of(Operation.RANGE, placed(Node.name(name), start), ends), start);
  }

  private Node placed(Node node, int start) {
    places.putIfAbsent(node, start);
    return node;
  }

  void requireIndexed(String subject, int place) {
    if (!indexed) {
      throw scanner.error(
          subject
              + " is available only in objective(...), equations(...) and residuals(...)."
              + " Put a plain name such as `x[1]` in backticks.",
          place);
    }
  }

  /** A value that is not 0 counts as true. */
  private Node condition() {
    Node any = conjunction();
    while (scanner.take("||") || scanner.takeWord("or")) {
      any =
          Relation.UNEQUAL.of(Node.of(Operation.ADD, truth(any), truth(conjunction())), Node.ZERO);
    }
    return any;
  }

  private Node conjunction() {
    Node all = comparisons();
    while (scanner.take("&&") || scanner.takeWord("and")) {
      all = Node.of(Operation.MULTIPLY, truth(all), truth(comparisons()));
    }
    return all;
  }

  private static Node truth(Node node) {
    return node.operation().isComparison() ? node : Relation.UNEQUAL.of(node, Node.ZERO);
  }

  /** A sum, or a chain such as 0 < x <= 1. */
  private Node comparisons() {
    Node left = sum();
    Node all = null;
    for (Relation relation = comparison(); relation != null; relation = comparison()) {
      Node right = sum();
      Node holds = relation.of(left, right);
      all = all == null ? holds : Node.of(Operation.MULTIPLY, all, holds);
      left = right;
    }
    return all == null ? left : all;
  }

  @Nullable Relation comparison() {
    for (Relation relation : Relation.values()) {
      if (scanner.take(relation.symbol) || scanner.take(relation.typeset)) {
        return relation;
      }
    }
    return null;
  }

  Node sum() {
    Node sum = product();
    while (true) {
      if (scanner.take("+")) {
        sum = Node.of(Operation.ADD, sum, product());
      } else if (takeMinus()) {
        sum = Node.of(Operation.SUBTRACT, sum, product());
      } else {
        return sum;
      }
    }
  }

  private Node product() {
    Node product = signed();
    while (true) {
      if (scanner.take("*") || scanner.take("·") || scanner.take("×")) {
        product = Node.of(Operation.MULTIPLY, product, signed());
      } else if (scanner.take("/")) {
        product = Node.of(Operation.DIVIDE, product, signed());
      } else {
        return product;
      }
    }
  }

  private Node signed() {
    if (depth++ > DEEPEST_NESTING) {
      throw scanner.error(
          "The formula nests more than "
              + DEEPEST_NESTING
              + " deep. Name its inner terms, as in: r = x + y; r^2",
          scanner.position());
    }
    Node result;
    if (takeMinus()) {
      result = Node.of(Operation.NEGATE, signed());
    } else if (scanner.take("+")) {
      result = signed();
    } else {
      result = atom();
      if (scanner.take("^") || scanner.take("**")) {
        result = Node.of(Operation.POWER, result, signed());
      }
    }
    depth--;
    return result;
  }

  private boolean takeMinus() {
    return scanner.take("-") || scanner.take("−");
  }

  private Node atom() {
    int start = scanner.position();
    if (scanner.atNumber()) {
      return Node.number(scanner.number());
    }
    if (scanner.take("(")) {
      Node inside = condition();
      close(start);
      return inside;
    }
    if (!scanner.atName()) {
      throw scanner.expected("a number, a name or '('");
    }
    boolean quoted = scanner.atBacktick();
    String name = scanner.name();
    if (!quoted && Names.isPi(name)) {
      return Node.number(Math.PI);
    }
    int opening = scanner.position();
    if (!quoted && scanner.take("(")) {
      return call(name, start, opening);
    }
    Node defined = definitions.get(name);
    if (defined != null) {
      return defined;
    }
    if (!quoted
        && Operation.functionNames().contains(name)
        && (scanner.atName() || scanner.atNumber())) {
      throw scanner.error("The function needs parentheses: " + name + "(...).", opening);
    }
    return withIndices(placed(Node.name(name), start), start);
  }

  /** The name, or the entry of it that follows: x[i], u[i, j] or u[i][j]. */
  Node withIndices(Node name, int start) {
    List<Node> indices = new ArrayList<>();
    for (int opening = scanner.position(); scanner.take("["); opening = scanner.position()) {
      requireIndexed("An index", opening);
      do {
        indices.add(sum());
      } while (scanner.take(","));
      if (!scanner.take("]")) {
        throw scanner.atEnd()
            ? scanner.error("This bracket is never closed.", opening)
            : scanner.expected("an operator or ']'");
      }
    }
    if (indices.size() > 2) {
      throw scanner.error("An array has one index or two.", start);
    }
    return indices.stream()
        .reduce((row, column) -> Node.of(Operation.PAIR, row, column))
        .map(index -> placed(Node.of(Operation.ENTRY, name, index), start))
        .orElse(name);
  }

  private Node indexedSum(int start, int opening) {
    requireIndexed("A sum over an index", start);
    List<Node> ranges = new ArrayList<>();
    do {
      ranges.add(range());
      if (!scanner.take(",")) {
        throw scanner.expected("a comma, and then the term to sum");
      }
    } while (scanner.atRange());
    Node sum = sum();
    close(opening);
    for (int k = ranges.size() - 1; k >= 0; k--) {
      sum = Node.of(Operation.SUM, ranges.get(k), sum);
    }
    return sum;
  }

  private Node call(String name, int start, int opening) {
    if (name.equals("sum")) {
      return indexedSum(start, opening);
    }
    if (!name.equals("if") && !Operation.functionNames().contains(name)) {
      throw scanner.error(Names.unknownFunction(name), start);
    }
    List<Node> arguments = new ArrayList<>();
    do {
      arguments.add(condition());
    } while (scanner.take(","));
    close(opening);
    try {
      return Operation.call(name, arguments);
    } catch (IllegalArgumentException wrongCount) {
      throw scanner.error(String.valueOf(wrongCount.getMessage()), start);
    }
  }

  private void close(int opening) {
    if (!scanner.take(")")) {
      throw scanner.atEnd()
          ? scanner.error("This parenthesis is never closed.", opening)
          : afterOperand("an operator or ')'");
    }
  }

  FormulaException afterOperand(String wanted) {
    int place = scanner.position();
    if (scanner.atName() || scanner.atNumber() || scanner.take("(")) {
      return scanner.error("Expected an operator. For a product, write *.", place);
    }
    return scanner.take(")")
        ? scanner.error("This parenthesis was never opened.", place)
        : scanner.expected(wanted);
  }
}

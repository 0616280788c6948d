package dev.secant.formula.internal;

import dev.secant.formula.FormulaException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads formulas. Sums and products are loops, so only nesting uses the stack.
 *
 * <pre>
 * formula   = { name "=" sum ";" | "for" ranges ":" } sum { relation sum } [ ";" ]
 * ranges    = name "=" sum ".." sum { "," name "=" sum ".." sum }
 * sum       = product { ("+" | "-") product }
 * product   = signed { ("*" | "/") signed }
 * signed    = ("+" | "-") signed | atom [ ("^" | "**") signed ]
 * atom      = number | name [ "[" sum [ "," sum ] "]" ] | "(" condition ")"
 *           | "sum" "(" ranges "," sum ")" | name "(" condition { "," condition } ")"
 * condition = sum { relation sum }, joined by "and" and then by "or"
 * </pre>
 */
final class Parser {
  static final int LONGEST_TEXT = 1_000_000;
  static final int DEEPEST_NESTING = 250;

  /** What a text may state. */
  enum Form {
    VALUE,
    EQUATION,
    CONSTRAINT
  }

  /**
   * A formula as it was read.
   *
   * @param sides the expression, or the two or three sides of a relation
   * @param relation what holds between neighbouring sides
   * @param family the ranges after "for", outermost first
   * @param definitions the named subexpressions, in order
   * @param places where each name, array entry and range first occurs
   * @param definitionPlaces where each subexpression is named
   */
  record Parsed(
      List<Node> sides,
      Relation relation,
      List<Node> family,
      Map<String, Node> definitions,
      Map<Node, Integer> places,
      Map<String, Integer> definitionPlaces) {
    static Parsed of(Node root) {
      return new Parsed(List.of(root), Relation.EQUAL, List.of(), Map.of(), Map.of(), Map.of());
    }
  }

  private final Scanner scanner;
  private final boolean indexed;
  private final Map<String, Node> definitions = new LinkedHashMap<>();
  private final Map<Node, Integer> places = new HashMap<>();
  private final Map<String, Integer> definitionPlaces = new HashMap<>();
  private int depth;

  private Parser(String text, boolean indexed) {
    scanner = new Scanner(text);
    this.indexed = indexed;
  }

  /** Reads a text, which may have sums, arrays and families only if {@code indexed} is set. */
  static Parsed parse(String text, Form form, boolean indexed) {
    requireShort(text);
    return new Parser(text, indexed).formula(form);
  }

  /** Reads a printed expression, of any length. */
  static Node readBack(String text) {
    return new Parser(text, true).formula(Form.VALUE).sides().get(0);
  }

  /** Reads names separated by commas; if {@code indexed} is set, arrays with their sizes too. */
  static List<Node> declarations(String text, boolean indexed) {
    requireShort(text);
    Parser parser = new Parser(text, indexed);
    Scanner scanner = parser.scanner;
    Map<String, Node> declared = new LinkedHashMap<>();
    do {
      int start = scanner.position();
      String name = newName(scanner);
      if (declared.put(name, parser.withIndices(Node.name(name), start)) != null) {
        throw scanner.error("The name " + Names.brief(name) + " is listed twice.", start);
      }
    } while (scanner.take(","));
    if (!scanner.atEnd()) {
      throw scanner.expected("a comma between names");
    }
    return List.copyOf(declared.values());
  }

  private static void requireShort(String text) {
    if (text.length() > LONGEST_TEXT) {
      throw new FormulaException(
          "The text has "
              + text.length()
              + " characters; the limit is "
              + LONGEST_TEXT
              + ". State a long sum as elements.",
          text,
          LONGEST_TEXT);
    }
  }

  private static String newName(Scanner scanner) {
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

  private Parsed formula(Form form) {
    List<Node> family = new ArrayList<>();
    while (true) {
      int start = scanner.position();
      if (scanner.takeFor()) {
        family(form, start, family);
      } else if (scanner.hasLaterStatement()) {
        definition();
      } else {
        break;
      }
    }
    List<Node> sides = new ArrayList<>(List.of(sum()));
    Relation relation = Relation.EQUAL;
    while (true) {
      int place = scanner.position();
      Relation next = scanner.take("==") || scanner.take("=") ? Relation.EQUAL : comparison();
      if (next == null) {
        break;
      }
      String fault = fault(form, next, sides.size(), relation);
      if (fault != null) {
        throw scanner.error(fault, place);
      }
      relation = next;
      sides.add(sum());
    }
    scanner.take(";");
    if (!scanner.atEnd()) {
      throw afterOperand("an operator");
    }
    if (form == Form.CONSTRAINT && sides.size() == 1) {
      throw scanner.expected("=, <= or >=");
    }
    return new Parsed(
        List.copyOf(sides), relation, List.copyOf(family), definitions, places, definitionPlaces);
  }

  /** Why a relation cannot follow the sides that have been read, or null if it can. */
  private static @Nullable String fault(Form form, Relation next, int sides, Relation previous) {
    if (form == Form.VALUE) {
      return next == Relation.EQUAL
          ? "Expected a value, not an equation. To name a term, write: r = x + y; r^2"
          : "Expected a value, not an inequality. For a condition, write if(x < 1, a, b).";
    }
    if (form == Form.EQUATION) {
      return next != Relation.EQUAL
          ? "Expected an equation, not an inequality."
          : sides > 1 ? "An equation has two sides; state the next one separately." : null;
    }
    if (next != Relation.EQUAL && next != Relation.AT_MOST && next != Relation.AT_LEAST) {
      return "A constraint takes =, <= or >=, since an optimum may lie on its boundary.";
    }
    boolean range = sides == 2 && next == previous && next != Relation.EQUAL;
    return sides == 1 || range ? null : "A two-sided constraint reads: lower <= term <= upper.";
  }

  private void family(Form form, int start, List<Node> family) {
    requireIndexed("A family", start);
    if (form == Form.VALUE) {
      throw scanner.error("An objective is one number. Write sum(i = 0..n-1, ...).", start);
    }
    do {
      family.add(range());
    } while (scanner.take(","));
    if (!scanner.take(":")) {
      throw scanner.expected("a colon after the range");
    }
  }

  private Node range() {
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

  private void requireIndexed(String subject, int place) {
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

  private @Nullable Relation comparison() {
    for (Relation relation : Relation.values()) {
      if (scanner.take(relation.symbol) || scanner.take(relation.typeset)) {
        return relation;
      }
    }
    return null;
  }

  private void definition() {
    int start = scanner.position();
    String name = scanner.atName() ? newName(scanner) : "";
    if (name.isEmpty() || !scanner.take("=")) {
      throw scanner.error("Before a semicolon, expected a named term such as r = x + y.", start);
    }
    Node value = sum();
    if (definitions.containsKey(name) || places.containsKey(Node.name(name))) {
      String fault =
          places.containsKey(Node.name(name))
              ? " is used before it is defined"
              : " is defined twice";
      throw scanner.error(Names.brief(name) + fault + "; choose another name.", start);
    }
    definitions.put(name, value);
    definitionPlaces.put(name, start);
    if (!scanner.take(";")) {
      throw afterOperand("an operator or a semicolon");
    }
  }

  private Node sum() {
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
  private Node withIndices(Node name, int start) {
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

  private FormulaException afterOperand(String wanted) {
    int place = scanner.position();
    if (scanner.atName() || scanner.atNumber() || scanner.take("(")) {
      return scanner.error("Expected an operator. For a product, write *.", place);
    }
    return scanner.take(")")
        ? scanner.error("This parenthesis was never opened.", place)
        : scanner.expected(wanted);
  }
}

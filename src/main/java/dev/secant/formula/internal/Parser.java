package dev.secant.formula.internal;

import dev.secant.formula.FormulaException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads formulas. Sums and products are loops, so only nesting uses the stack.
 *
 * <pre>
 * formula = { name "=" sum ";" } sum [ "=" sum ] [ ";" ]
 * sum     = product { ("+" | "-") product }
 * product = signed { ("*" | "/") signed }
 * signed  = ("+" | "-") signed | atom [ ("^" | "**") signed ]
 * atom    = number | name | name "(" sum { "," sum } ")" | "(" sum ")"
 * </pre>
 */
final class Parser {
  static final int LONGEST_TEXT = 1_000_000;
  static final int DEEPEST_NESTING = 250;

  /**
   * A formula as it was read.
   *
   * @param sides the expression, or the two sides of an equation
   * @param definitions the named subexpressions, in order
   * @param places where each free name first occurs
   * @param definitionPlaces where each subexpression is named
   */
  record Parsed(
      List<Node> sides,
      Map<String, Node> definitions,
      Map<String, Integer> places,
      Map<String, Integer> definitionPlaces) {}

  private final Scanner scanner;
  private final Map<String, Node> definitions = new LinkedHashMap<>();
  private final Map<String, Integer> places = new LinkedHashMap<>();
  private final Map<String, Integer> definitionPlaces = new HashMap<>();
  private int depth;

  private Parser(String text) {
    scanner = new Scanner(text);
  }

  static Parsed parse(String text, boolean equation) {
    requireShort(text);
    return new Parser(text).formula(equation);
  }

  /** Reads a printed expression, of any length. */
  static Node readBack(String text) {
    return new Parser(text).formula(false).sides().get(0);
  }

  /** Reads names separated by commas. */
  static List<String> names(String text) {
    requireShort(text);
    Scanner scanner = new Scanner(text);
    Set<String> names = new LinkedHashSet<>();
    do {
      int start = scanner.position();
      String name = newName(scanner);
      if (!names.add(name)) {
        throw scanner.error("The name " + Names.brief(name) + " is listed twice.", start);
      }
    } while (scanner.take(","));
    if (!scanner.atEnd()) {
      throw scanner.expected("a comma between names");
    }
    return List.copyOf(names);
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

  private Parsed formula(boolean equation) {
    while (scanner.hasLaterStatement()) {
      definition();
    }
    List<Node> sides = new ArrayList<>(List.of(sum()));
    int place = scanner.position();
    if (scanner.take("==") || scanner.take("=")) {
      if (!equation) {
        throw scanner.error(
            "Expected a value, not an equation. To name a term, write: r = x + y; r^2", place);
      }
      sides.add(sum());
    }
    scanner.take(";");
    if (!scanner.atEnd()) {
      throw afterOperand("an operator");
    }
    return new Parsed(List.copyOf(sides), definitions, places, definitionPlaces);
  }

  private void definition() {
    int start = scanner.position();
    String name = scanner.atName() ? newName(scanner) : "";
    if (name.isEmpty() || !scanner.take("=")) {
      throw scanner.error("Before a semicolon, expected a named term such as r = x + y.", start);
    }
    Node value = sum();
    if (definitions.containsKey(name) || places.containsKey(name)) {
      String fault =
          places.containsKey(name) ? " is used before it is defined" : " is defined twice";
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
      Node inside = sum();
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
    places.putIfAbsent(name, start);
    return Node.name(name);
  }

  private Node call(String name, int start, int opening) {
    if (!Operation.functionNames().contains(name)) {
      String suggestion =
          name.length() > 1 ? Names.suggestion(name, Operation.functionNames()) : "";
      throw scanner.error(
          "There is no function "
              + Names.brief(name)
              + "."
              + (suggestion.isEmpty()
                  ? " For a product, write * before the parenthesis."
                  : suggestion),
          start);
    }
    List<Node> arguments = new ArrayList<>();
    do {
      arguments.add(sum());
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

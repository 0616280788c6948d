package dev.secant.formula.internal;

import dev.secant.formula.FormulaException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads whole formulas and lists of variables, whose terms {@link TermParser} reads.
 *
 * <pre>
 * formula   = { name "=" sum ";" | "for" ranges ":" } sum { relation sum } [ ";" ]
 * </pre>
 */
final class Parser extends TermParser {
  static final int LONGEST_TEXT = 1_000_000;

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

  private final Map<String, Integer> definitionPlaces = new HashMap<>();

  private Parser(String text, boolean indexed) {
    super(text, indexed);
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
              + ". Write a long sum as sum(i = 0..n-1, ...), or as elements.",
          text,
          LONGEST_TEXT);
    }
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
}

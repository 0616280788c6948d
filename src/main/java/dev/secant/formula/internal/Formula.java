package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.FormulaException;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An expression or an equation with the text it came from, so that errors can point into it. */
public final class Formula implements Serializable {
  private static final long serialVersionUID = 1;

  private final @Nullable String text;
  private final transient Parser.Parsed parsed;
  private transient volatile @Nullable List<String> usedNames;

  private Formula(@Nullable String text, Parser.Parsed parsed) {
    this.text = text;
    this.parsed = parsed;
  }

  /** Reads an expression, with any named subexpressions before it. */
  public static Formula parse(String text) {
    return new Formula(text, Parser.parse(text, false));
  }

  /** Reads {@code left = right}, or an expression that is to be zero. */
  public static Formula equation(String text) {
    return new Formula(text, Parser.parse(text, true));
  }

  public static Formula of(Expression expression) {
    return new Formula(
        null, new Parser.Parsed(List.of(Node.of(expression)), Map.of(), Map.of(), Map.of()));
  }

  /** Reads a list such as {@code "x, y"}. */
  public static List<String> names(String list) {
    return Parser.names(list);
  }

  /** A copy of a list of variables, refused if it is empty or repeats a name. */
  public static List<String> checkedNames(List<String> names) {
    if (names.isEmpty()) {
      throw new IllegalArgumentException("The list of variables is empty; name at least one.");
    }
    Set<Node> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(Node.name(name))) {
        throw new IllegalArgumentException("The name " + Names.brief(name) + " is listed twice.");
      }
    }
    return NameList.copyOf(names);
  }

  /** Returns {@code count} names that differ from those taken. */
  public static List<String> freshNames(int count, Collection<String> taken) {
    Set<String> lookup = new HashSet<>(taken);
    return Stream.iterate(0, k -> k + 1)
        .map(k -> "#" + k)
        .filter(name -> !lookup.contains(name))
        .limit(count)
        .toList();
  }

  /** A sentence such as " Did you mean x?", or nothing if no known name is near. */
  public static String suggestion(String name, Collection<String> known) {
    return Names.suggestion(name, known);
  }

  /** The expression; for an equation, left - right. */
  public Expression expression() {
    return right().map(left()::minus).orElse(left());
  }

  /** The left side of an equation, or the whole of an expression. */
  public Expression left() {
    return parsed.sides().get(0);
  }

  public Optional<Expression> right() {
    return parsed.sides().size() > 1 ? Optional.of(parsed.sides().get(1)) : Optional.empty();
  }

  /** The names in the expression, found once. */
  public List<String> usedNames() {
    List<String> known = usedNames;
    if (known == null) {
      known = NameList.copyOf(expression().names());
      usedNames = known;
    }
    return known;
  }

  /** Refuses a name that is not known, and a subexpression that hides a known name. */
  public void requireNames(Collection<String> known) {
    Set<String> lookup = known instanceof Set<String> set ? set : new HashSet<>(known);
    for (String name : usedNames()) {
      if (!lookup.contains(name)) {
        Set<String> offered = new LinkedHashSet<>(known);
        offered.addAll(parsed.definitions().keySet());
        String advice = " A constant gets its value from .where(name, value).";
        throw error(Names.unknown(name, offered) + advice, parsed.places().getOrDefault(name, 0));
      }
    }
    for (String name : parsed.definitions().keySet()) {
      if (lookup.contains(name)) {
        throw error(
            Names.brief(name) + " already has a meaning; give this term another name.",
            parsed.definitionPlaces().getOrDefault(name, 0));
      }
    }
  }

  private IllegalArgumentException error(String reason, int place) {
    return text == null
        ? new IllegalArgumentException(reason)
        : new FormulaException(reason, text, place);
  }

  /** The formula in LaTeX, without delimiters; named subexpressions follow it. */
  public String latex() {
    return LatexPrinter.print(parsed.sides(), parsed.definitions());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Formula formula && parsed.sides().equals(formula.parsed.sides());
  }

  @Override
  public int hashCode() {
    return parsed.sides().hashCode();
  }

  @Override
  public String toString() {
    return text == null ? left().toString() : text.strip();
  }

  private Object writeReplace() {
    return new Text(text == null ? left().toString() : text, text != null);
  }

  /** The serial form. */
  private record Text(String text, boolean typed) implements Serializable {
    private Object readResolve() {
      return typed ? equation(text) : of(Parser.readBack(text));
    }
  }
}

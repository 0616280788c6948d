package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.FormulaException;
import dev.secant.formula.internal.Parser.Form;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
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
    return new Formula(text, Parser.parse(text, Form.VALUE, false));
  }

  /** Reads {@code left = right}, or an expression that is to be zero. */
  public static Formula equation(String text) {
    return new Formula(text, Parser.parse(text, Form.EQUATION, false));
  }

  /** As {@link #parse}, with sums over indices and entries of arrays. */
  public static Formula indexed(String text) {
    return new Formula(text, Parser.parse(text, Form.VALUE, true));
  }

  /** As {@link #equation}, with sums, arrays, and a family after "for". */
  public static Formula indexedEquation(String text) {
    return new Formula(text, Parser.parse(text, Form.EQUATION, true));
  }

  /** Reads an equation, an inequality or a two-sided range, or a family of them. */
  public static Formula constraint(String text) {
    return new Formula(text, Parser.parse(text, Form.CONSTRAINT, true));
  }

  public static Formula of(Expression expression) {
    return new Formula(null, Parser.Parsed.of(Node.of(expression)));
  }

  /** Reads a list such as {@code "x, y"}. */
  public static List<String> names(String list) {
    return Parser.declarations(list, false).stream().map(Node::name).toList();
  }

  /** Reads a list such as {@code "x[n], u[m, n], T"}. An array is an entry with its sizes. */
  public static List<Node> declarations(String list) {
    return Parser.declarations(list, true);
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

  /** The expression alone, or the two or three sides of a relation. */
  public List<Node> sides() {
    return parsed.sides();
  }

  /** What holds between neighbouring sides. */
  public Relation relation() {
    return parsed.relation();
  }

  /** The ranges after "for", outermost first. */
  public List<Node> family() {
    return parsed.family();
  }

  /** The ranges of the family, and then the sides. */
  public List<Node> roots() {
    return Stream.concat(family().stream(), sides().stream()).toList();
  }

  /** Whether there is a sum over an index, an entry of an array or a family. */
  public boolean isIndexed() {
    return (text == null ? Graphs.order(sides()) : parsed.places().keySet())
        .stream().anyMatch(node -> node.operation().isIndexed());
  }

  /** Refuses a name that is not known, and a subexpression that hides a known name. */
  public void requireNames(Collection<String> known) {
    Set<String> lookup = known instanceof Set<String> set ? set : new HashSet<>(known);
    for (String name : usedNames()) {
      if (!lookup.contains(name)) {
        Set<String> offered = new LinkedHashSet<>(known);
        offered.addAll(parsed.definitions().keySet());
        String advice = " A constant gets its value from .where(name, value).";
        throw error(Names.unknown(name, offered) + advice, Node.name(name));
      }
    }
    requireNewTerms(lookup);
  }

  /** Refuses a subexpression that hides a known name. */
  public void requireNewTerms(Set<String> lookup) {
    for (String name : parsed.definitions().keySet()) {
      if (lookup.contains(name)) {
        throw error(
            Names.brief(name) + " already has a meaning; give this term another name.",
            parsed.definitionPlaces().getOrDefault(name, 0));
      }
    }
  }

  /** An error that points to where a name, an entry or a range first occurs in the text. */
  public IllegalArgumentException error(String reason, Node culprit) {
    return error(reason, parsed.places().getOrDefault(culprit, 0));
  }

  private IllegalArgumentException error(String reason, int place) {
    return text == null
        ? new IllegalArgumentException(reason)
        : new FormulaException(reason, text, place);
  }

  /** The formula in LaTeX, without delimiters; named subexpressions follow it. */
  public String latex() {
    return LatexPrinter.print(parsed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Formula formula
        && roots().equals(formula.roots())
        && relation() == formula.relation();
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
      return typed ? indexedEquation(text) : of(Parser.readBack(text));
    }
  }
}

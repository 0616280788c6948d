package dev.secant.view.internal.card;

import dev.secant.formula.Expression;
import dev.secant.problem.Element;
import dev.secant.problem.Nullspace;
import dev.secant.problem.internal.element.ElementDefinition;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The cards of elements and their nullspaces. */
public final class ElementCards {
  /** The most variables for which directions are written out. */
  private static final int MAX_VARIABLES = 24;

  private ElementCards() {}

  /** An element: its formula, its data and its internal variables. */
  public static Card of(Element element) {
    ElementDefinition definition = ElementDefinition.of(element);
    boolean namedAfterFormula = element.name().startsWith("element \"");
    Card card =
        Card.titled(
            namedAfterFormula ? "Element" : element.name(),
            Numbers.count(element.arity(), "variable"));
    describe(card, definition);
    if (!definition.unbound().isEmpty()) {
      card.note("Still to be given with where: " + String.join(", ", definition.unbound()));
    } else if (element.arity() <= MAX_VARIABLES && element.nullspace().dimension() > 0) {
      card.facts(
          "nullspace",
          "dimension " + element.nullspace().dimension(),
          "internal variables",
          internalVariables(element.nullspace()));
    }
    return card;
  }

  /** A nullspace: a basis, one direction a row, and the variables that remain. */
  public static Card of(Nullspace nullspace) {
    String size =
        "dimension "
            + nullspace.dimension()
            + " in "
            + Numbers.count(nullspace.arity(), "variable");
    Card card = Card.titled("Nullspace", size);
    if (nullspace.arity() <= MAX_VARIABLES) {
      Sheet sheet = new Sheet();
      String label = "flat along";
      for (double[] direction : nullspace.basis()) {
        List<Cell> row =
            new ArrayList<>(List.of(Cell.text(label).muted().styled("padding-left:0;")));
        Arrays.stream(direction).mapToObj(Cell::number).forEach(row::add);
        sheet.row(row);
        label = "and";
      }
      card.sheet(sheet).facts("internal variables", internalVariables(nullspace));
    }
    return card;
  }

  /** Adds the element's formula, or says that it is code, and then its data. */
  static void describe(Card card, ElementDefinition element) {
    Optional<String> latex = element.latex();
    if (latex.isPresent()) {
      card.mathematics(
          signature(element.variables()) + " = " + latex.get(), String.valueOf(element.formula()));
    } else {
      card.paragraph(element.name() + ": code in " + Numbers.count(element.arity(), "variable"));
    }
    List<String> data = new ArrayList<>();
    element
        .data()
        .forEach(
            (name, datum) ->
                data.add(
                    name
                        + " = "
                        + (datum.perUse()
                            ? Numbers.vector(datum.values(), 4)
                            : Numbers.format(datum.values()[0]))));
    card.paragraph(data.isEmpty() ? "" : "where " + String.join(", ", data));
  }

  /** f(a, b, c) in LaTeX. */
  static String signature(List<String> variables) {
    List<String> shown = new ArrayList<>();
    for (int i : Numbers.abridge(variables.size(), 8)) {
      shown.add(i < 0 ? "\\ldots" : Expression.variable(variables.get(i)).latex());
    }
    return "f(" + String.join(", ", shown) + ")";
  }

  private static String internalVariables(Nullspace nullspace) {
    List<String> variables = nullspace.internalVariables();
    return variables.isEmpty() ? "none" : String.join(",\u2003", variables);
  }
}

package dev.secant.view.internal;

import dev.secant.formula.Expression;
import dev.secant.problem.Element;
import dev.secant.problem.internal.ElementDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An element: its formula, its data and its internal variables. */
final class ElementDisplay implements Display<Element> {
  @Override
  public Class<Element> type() {
    return Element.class;
  }

  @Override
  public Map<String, String> show(Element element) {
    ElementDefinition definition = ElementDefinition.of(element);
    boolean namedAfterFormula = element.name().startsWith("element \"");
    Card card =
        Card.titled(
            namedAfterFormula ? "Element" : element.name(),
            Numbers.count(element.arity(), "variable"));
    describe(card, definition);
    if (!definition.unbound().isEmpty()) {
      card.note("Still to be given with where: " + String.join(", ", definition.unbound()));
    } else if (element.arity() <= NullspaceDisplay.MOST && element.nullspace().dimension() > 0) {
      card.facts(
          "nullspace",
          "dimension " + element.nullspace().dimension(),
          "internal variables",
          NullspaceDisplay.internalVariables(element.nullspace()));
    }
    return card.bundle();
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
}

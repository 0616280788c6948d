package dev.secant.view.internal.card;

import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.TermGroup;
import dev.secant.formula.internal.terms.Variables;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.composite.CompositeFunction;
import dev.secant.problem.internal.composite.SummedRows;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.List;

/** The parts of a card that show formulas, and the elements that were found in them. */
final class FormulaCards {
  private static final int MAX_KINDS = 12;

  /** A browser takes seconds to typeset more LaTeX than this. */
  private static final int MAX_LATEX = 20_000;

  private FormulaCards() {}

  static Card mathematics(Card card, FormulaSet formulas) {
    String latex = formulas.latex();
    if (latex.length() > MAX_LATEX) {
      return card.paragraph(formulas.text());
    }
    List<String> names = formulas.declarations().stream().map(Variables::nameOf).toList();
    String left = formulas.isObjective() ? ElementCards.signature(names) + " = " : "";
    return card.mathematics(left + latex, formulas.toString());
  }

  /** A row for each kind: its term, its uses, its variables and the dimension of its nullspace. */
  static void structure(Card card, CompositeFunction function) {
    List<TermGroup> kinds =
        function.layers().stream().map(Layer::groups).flatMap(List::stream).toList();
    Sheet sheet =
        new Sheet()
            .header(
                Cell.text("element kind"),
                Cell.number("uses"),
                Cell.number("variables"),
                Cell.number("nullspace"));
    for (TermGroup kind : kinds.subList(0, Math.min(kinds.size(), MAX_KINDS))) {
      int arity = kind.variables().size();
      sheet.row(
          Cell.text(kind.label()),
          Cell.number(Numbers.count(kind.count())),
          Cell.number(arity),
          Cell.number(
              arity > ElementKind.WIDEST_MATRIX
                  ? "–"
                  : "dimension " + SummedRows.element(kind).nullspace().dimension()));
    }
    card.sheet(sheet);
    if (kinds.size() > MAX_KINDS) {
      card.note("and " + Numbers.count(kinds.size() - MAX_KINDS, "more kind"));
    }
    if (function.intermediates() > 0) {
      card.note(
          Numbers.count(function.intermediates(), "inner sum")
              + ", each computed once and taken as a variable by the terms around it");
    }
  }
}

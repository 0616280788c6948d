package dev.secant.view.internal.card;

import dev.secant.problem.GradientCheck;
import dev.secant.problem.ProductCheck;
import dev.secant.problem.internal.Discrepancy;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.List;

/** The cards of checks of derivatives. */
public final class CheckCards {
  /** That of comparisons with differences. A pass beyond it needs a word of explanation. */
  private static final double TOLERANCE = 1e-5;

  private CheckCards() {}

  /** A gradient check, with its worst entries. */
  public static Card of(GradientCheck check) {
    List<GradientCheck.Entry> entries = check.entries();
    List<GradientCheck.Entry> shown =
        entries.subList(0, Math.min(entries.size(), check.passed() ? 3 : 8));
    Sheet sheet = header("variable", "differenced");
    shown.forEach(e -> sheet.row(row(e.variable(), e.given(), e.differenced(), e.agrees())));
    return opening("Gradient check", check.passed())
        .paragraph(check.toString())
        .sheet(sheet)
        .note(
            shown.size() < entries.size()
                ? "The worst " + shown.size() + " of " + entries.size() + " entries compared."
                : "");
  }

  /** A check of a tangent and an adjoint, with the figures that decide each. */
  public static Card of(ProductCheck check) {
    Sheet sheet = header("product", "expected");
    check.tangent().ifPresent(e -> sheet.row(row("tangent, output " + check.worstOutput(), e)));
    check.adjoint().ifPresent(e -> sheet.row(row("adjoint, dot product", e)));
    return opening("Product check", check.passed()).paragraph(check.toString()).sheet(sheet);
  }

  private static Card opening(String title, boolean passed) {
    return Card.outcome(passed ? "passed" : "failed", passed ? Tone.GOOD : Tone.BAD, title, "");
  }

  private static Sheet header(String subject, String reference) {
    return new Sheet()
        .header(
            Cell.text(subject),
            Cell.number("given"),
            Cell.number(reference),
            Cell.number("relative difference"),
            Cell.text(""));
  }

  private static List<Cell> row(String name, ProductCheck.Entry entry) {
    return row(name, entry.given(), entry.expected(), entry.agrees());
  }

  private static List<Cell> row(String name, double given, double expected, boolean agrees) {
    double difference = Discrepancy.relative(given, expected);
    String passed = difference > TOLERANCE ? "✓ within numerical error" : "✓";
    return List.of(
        Cell.text(name),
        Cell.number(Numbers.format(given, 8)),
        Cell.number(Numbers.format(expected, 8)),
        Cell.number(Numbers.format(difference, 2)),
        agrees ? Cell.text(passed) : Cell.badge("✗ wrong", Tone.BAD));
  }
}

package dev.secant.view.internal.card;

import dev.secant.problem.GradientCheck;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.List;

/** The cards of checks of derivatives. */
public final class CheckCards {

  private CheckCards() {}

  /** A gradient check, with its worst entries. */
  public static Card of(GradientCheck check) {
    List<GradientCheck.Entry> entries = check.entries();
    List<GradientCheck.Entry> shown =
        entries.subList(0, Math.min(entries.size(), check.passed() ? 3 : 8));
    Sheet sheet = new Sheet();
    sheet.header(
        Cell.text("variable"),
        Cell.number("given"),
        Cell.number("differenced"),
        Cell.number("relative error"),
        Cell.text(""));
    for (GradientCheck.Entry entry : shown) {
      sheet.row(
          Cell.text(entry.variable()),
          Cell.number(Numbers.format(entry.given(), 8)),
          Cell.number(Numbers.format(entry.differenced(), 8)),
          Cell.number(Numbers.format(entry.error(), 2)),
          entry.agrees() ? Cell.text("✓") : Cell.badge("✗ wrong", Tone.BAD));
    }
    return Card.outcome(
            check.passed() ? "passed" : "failed",
            check.passed() ? Tone.GOOD : Tone.BAD,
            "Gradient check",
            "")
        .paragraph(check.toString())
        .sheet(sheet)
        .note(
            shown.size() < entries.size()
                ? "The worst " + shown.size() + " of " + entries.size() + " entries compared."
                : "");
  }
}

package dev.secant.view.internal;

import dev.secant.problem.GradientCheck;
import dev.secant.view.internal.Sheet.Cell;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tech.tablesaw.api.Table;

/** A gradient check, with its worst entries. */
final class GradientCheckDisplay implements Display<GradientCheck> {
  @Override
  public Class<GradientCheck> type() {
    return GradientCheck.class;
  }

  @Override
  public Map<String, String> show(GradientCheck check) {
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
                : "")
        .bundle();
  }

  @Override
  public Optional<Table> table(GradientCheck check) {
    return Optional.of(
        Tables.of(
            "variable, given, differenced, error",
            check.entries(),
            e -> List.of(e.variable(), e.given(), e.differenced(), e.error())));
  }
}

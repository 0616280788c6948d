package dev.secant.view.internal.card;

import dev.secant.run.Result;
import dev.secant.study.Comparison;
import dev.secant.study.Sweep;
import dev.secant.view.Verdicts;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.Runs;
import dev.secant.view.internal.Sweeps;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The cards of comparisons, sweeps and the claims that they decide. */
public final class StudyCards {
  private static final List<String> RANKED = List.of("iterations", "evaluations", "seconds");
  private static final int ROWS = 12;
  private static final int FAILURES = 5;

  private StudyCards() {}

  /** Runs side by side, with the least work among those that converged in bold. */
  public static Card of(Comparison comparison) {
    Table table = Runs.table(comparison);
    List<Result> results = comparison.results();
    List<Cell> header = new ArrayList<>();
    for (Column<?> column : table.columns()) {
      String name = column.name().replace("Norm", " norm").replace("seconds", "time");
      header.add(column instanceof NumericColumn<?> ? Cell.number(name) : Cell.text(name));
    }
    Sheet sheet = new Sheet().header(header);
    for (int i : Numbers.abridge(results.size(), 60)) {
      sheet.row(
          table.columns().stream()
              .map(column -> i < 0 ? Cell.number("⋮") : cell(column, i, results))
              .toList());
    }
    Card card =
        Card.plain().heading(table.name(), Numbers.count(results.size(), "run")).sheet(sheet);
    results.stream()
        .filter(r -> !r.converged())
        .limit(10)
        .forEach(r -> card.note(r.method() + ": " + r.message()));
    results.stream()
        .flatMap(r -> r.notes().stream())
        .filter(note -> note.contains("came from differences"))
        .distinct()
        .forEach(card::note);
    return card;
  }

  /** A sweep's totals, its first rows, and why runs failed. */
  public static Card of(Sweep sweep) {
    List<Sweep.Row> rows = sweep.rows();
    List<Sweep.Row> failed = rows.stream().filter(row -> !row.outcome().converged()).toList();
    double seconds =
        rows.stream().mapToDouble(row -> row.outcome().seconds()).filter(Double::isFinite).sum();
    boolean cut = sweep.missing() > 0;
    Card card =
        Card.outcome(
                cut ? "interrupted" : "finished",
                cut || !failed.isEmpty() ? Tone.WARNING : Tone.GOOD,
                "Sweep",
                cut ? Numbers.count(sweep.missing(), "run") + " to go" : "")
            .figures(
                "runs",
                Numbers.count(rows.size()),
                "converged",
                Numbers.count(rows.size() - failed.size()),
                "from the file",
                Numbers.count(sweep.reused()),
                "time in runs",
                Numbers.seconds(seconds));
    if (!rows.isEmpty()) {
      Table table = Sweeps.table(sweep);
      if (!failed.isEmpty()) {
        table.removeColumns("message");
      }
      card.sheet(TableCard.sheet(table.first(ROWS)));
    }
    if (rows.size() > ROWS) {
      card.note("The first " + ROWS + " rows; table(...) has them all.");
    }
    failed.stream()
        .limit(FAILURES)
        .forEach(
            row -> card.note(row + (row.outcome().threw() ? "" : ". " + row.outcome().message())));
    return card;
  }

  /** Claims beside their evidence and verdicts. */
  public static Card of(Verdicts verdicts) {
    Sheet sheet =
        new Sheet().header(Cell.text("claim"), Cell.text("evidence"), Cell.text("verdict"));
    String style = "max-width:30em;vertical-align:top;border-top:" + Html.RULE + ";";
    for (Verdicts.Claim claim : verdicts.claims()) {
      Cell verdict =
          claim.holds()
              ? Cell.badge("✓ holds", Tone.GOOD)
              : Cell.badge("✗ does not hold", Tone.BAD);
      sheet.row(
          Cell.text(claim.statement()).styled(style),
          Cell.text(claim.evidence()).styled(style),
          verdict.styled(style));
    }
    return Card.plain().heading(verdicts.title(), verdicts.toString()).sheet(sheet);
  }

  private static Cell cell(Column<?> column, int row, List<Result> results) {
    Result result = results.get(row);
    if (!(column instanceof NumericColumn<?> numbers)) {
      String text = column.getString(row);
      return column.name().equals("status")
          ? Cell.badge(text, ResultCards.tone(result.status()))
          : Cell.text(text);
    }
    double value = numbers.getDouble(row);
    String text =
        switch (column.name()) {
          case "seconds" -> Numbers.seconds(value);
          case "value" -> Numbers.value(value);
          case "gradientNorm", "residualNorm" ->
              Double.isNaN(value) ? "–" : Numbers.format(value, 3);
          default -> value == 0 ? "–" : Numbers.count((long) value);
        };
    boolean best =
        RANKED.contains(column.name())
            && result.converged()
            && IntStream.range(0, results.size())
                .noneMatch(i -> results.get(i).converged() && numbers.getDouble(i) < value);
    return Cell.number(text).styled("white-space:nowrap;" + (best ? "font-weight:bold;" : ""));
  }
}

package dev.secant.view.internal;

import dev.secant.study.Sweep;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tech.tablesaw.api.Table;

/** A sweep's totals, its first rows, and why runs failed. */
final class SweepDisplay implements Display<Sweep> {
  private static final int ROWS = 12;
  private static final int FAILURES = 5;

  @Override
  public Class<Sweep> type() {
    return Sweep.class;
  }

  @Override
  public Optional<Table> table(Sweep sweep) {
    return Optional.of(Sweeps.table(sweep));
  }

  @Override
  public Map<String, String> show(Sweep sweep) {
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
      card.sheet(TableDisplay.sheet(table.first(ROWS)));
    }
    if (rows.size() > ROWS) {
      card.note("The first " + ROWS + " rows; table(...) has them all.");
    }
    failed.stream()
        .limit(FAILURES)
        .forEach(
            row -> card.note(row + (row.outcome().threw() ? "" : ". " + row.outcome().message())));
    return card.bundle();
  }
}

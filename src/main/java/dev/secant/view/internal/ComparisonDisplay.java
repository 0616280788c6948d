package dev.secant.view.internal;

import dev.secant.run.Result;
import dev.secant.study.Comparison;
import dev.secant.view.internal.Sheet.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Runs side by side, with the least work among those that converged in bold. */
final class ComparisonDisplay implements Display<Comparison> {
  private static final List<String> RANKED = List.of("iterations", "evaluations", "seconds");

  @Override
  public Class<Comparison> type() {
    return Comparison.class;
  }

  @Override
  public Optional<Table> table(Comparison comparison) {
    return Optional.of(Runs.table(comparison));
  }

  @Override
  public Map<String, String> show(Comparison comparison) {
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
    return card.bundle();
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
          case "gradientNorm", "residualNorm" -> Numbers.format(value, 3);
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

package dev.secant.view.internal;

import dev.secant.run.Result;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A result: its outcome, work, point, and each measure beside its tolerance. */
final class ResultDisplay implements Display<Result> {
  @Override
  public Class<Result> type() {
    return Result.class;
  }

  @Override
  public Map<String, String> show(Result result) {
    Card card = ResultCards.opening(result);
    ResultCards.work(
        card,
        result,
        result.history().columns().contains("gradientNorm") ? "value" : "residual norm");
    ResultCards.point(card, result);
    return ResultCards.closing(card, result).bundle();
  }

  /** The point, which is what a result's own table, its history, does not hold. */
  @Override
  public Optional<Table> table(Result result) {
    double[] x = result.x();
    List<String> names = result.problem().variables();
    return Optional.of(
        Table.create(
            names.size() == x.length
                ? StringColumn.create("variable", names)
                : IntColumn.create("index", IntStream.range(0, x.length)),
            DoubleColumn.create("value", x)));
  }
}

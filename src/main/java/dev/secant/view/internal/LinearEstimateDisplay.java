package dev.secant.view.internal;

import dev.secant.method.leastsquares.LinearEstimate;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** A linear estimate beside its standard errors. */
final class LinearEstimateDisplay implements Display<LinearEstimate> {
  @Override
  public Class<LinearEstimate> type() {
    return LinearEstimate.class;
  }

  @Override
  public Map<String, String> show(LinearEstimate estimate) {
    return new TableDisplay().show(table(estimate).orElseThrow());
  }

  @Override
  public Optional<Table> table(LinearEstimate estimate) {
    double[] x = estimate.x();
    return Optional.of(
        Table.create(
            estimate.toString(),
            IntColumn.create("index", IntStream.range(0, x.length)),
            DoubleColumn.create("estimate", x),
            DoubleColumn.create("standard error", estimate.standardErrors())));
  }
}

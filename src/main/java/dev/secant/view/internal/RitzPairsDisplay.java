package dev.secant.view.internal;

import dev.secant.method.krylov.RitzPairs;
import java.util.Map;
import java.util.Optional;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Ritz values beside their residuals. */
final class RitzPairsDisplay implements Display<RitzPairs> {
  @Override
  public Class<RitzPairs> type() {
    return RitzPairs.class;
  }

  @Override
  public Map<String, String> show(RitzPairs pairs) {
    return new TableDisplay().show(table(pairs).orElseThrow());
  }

  @Override
  public Optional<Table> table(RitzPairs pairs) {
    return Optional.of(
        Table.create(
            "Ritz pairs",
            DoubleColumn.create("value", pairs.values()),
            DoubleColumn.create("residual", pairs.residuals())));
  }
}

package dev.secant.view.internal;

import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.ConstraintState;
import java.util.ArrayList;
import java.util.List;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The constraints at a result's point, with their prices. */
public final class ConstraintTables {
  /**
   * An inequality without a price is still active if its slack is this fraction of its side, or of
   * 1.
   */
  private static final double TOUCHING = 1e-9;

  private ConstraintTables() {}

  /**
   * One constraint.
   *
   * @param state "active", "inactive" or "violated"
   * @param slack the distance to the nearer side, which is negative outside the sides
   */
  public record Row(int index, String state, double slack, double price) {}

  /** The constraints in the order given; none for a result without any. */
  public static List<Row> rows(Result result) {
    ConstraintState state = result.detail(ConstraintState.class).orElse(null);
    Constraints all = result.problem().structure(Constraints.class).orElse(null);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; state != null && all != null && i < all.outputs(); i++) {
      double value = state.values()[i];
      double price = state.multipliers()[i];
      double slack = Math.min(value - all.lower()[i], all.upper()[i] - value) + 0.0;
      double touching = TOUCHING * Math.max(1, Math.abs(value));
      double allowed = result.status() == Status.INFEASIBLE ? 1e-4 * result.violation() : touching;
      boolean violated = !result.converged() && !(slack >= -allowed);
      boolean active = slack <= touching || (price != 0 && result.converged());
      rows.add(new Row(i, violated ? "violated" : active ? "active" : "inactive", slack, price));
    }
    return rows;
  }

  /** The name of a row's constraint. */
  public static String name(Result result, Row row) {
    return result.problem().structure(Constraints.class).orElseThrow().name(row.index());
  }

  static Table table(Result result) {
    List<Row> rows = rows(result);
    return Table.create(
        "Constraints",
        StringColumn.create("constraint", rows.stream().map(row -> name(result, row))),
        StringColumn.create("state", rows.stream().map(Row::state)),
        DoubleColumn.create("slack", rows.stream().mapToDouble(Row::slack)),
        DoubleColumn.create("price", rows.stream().mapToDouble(Row::price)));
  }
}

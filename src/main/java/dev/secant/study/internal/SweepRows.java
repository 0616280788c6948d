package dev.secant.study.internal;

import dev.secant.study.Sweep;
import java.util.List;
import java.util.function.Predicate;

/** A sweep's rows. */
public record SweepRows(List<Sweep.Row> rows, int reused, int missing) implements Sweep {
  public SweepRows {
    rows = List.copyOf(rows);
  }

  @Override
  public Sweep filter(Predicate<Row> test) {
    return new SweepRows(rows.stream().filter(test).toList(), 0, 0);
  }

  @Override
  public String toString() {
    return "Sweep of "
        + rows.size()
        + (rows.size() == 1 ? " run, " : " runs, ")
        + rows.stream().filter(row -> row.outcome().converged()).count()
        + " converged"
        + (reused == 0 ? "" : ", " + reused + " from the file")
        + (missing == 0 ? "" : "; interrupted with " + missing + " to go");
  }
}

package dev.secant.run;

import java.util.List;

/**
 * One row for the start and one for each accepted iterate; the last row is the result. The columns
 * are "iteration", "evaluations", "seconds" and "value", then "gradientNorm" or "residualNorm" or
 * both, then whatever the method records.
 */
public interface History {
  /** The number of rows. */
  int size();

  /** The names of the columns, in order. */
  List<String> columns();

  /** A copy of a column. It holds NaN in rows from before the method recorded it. */
  double[] column(String name);
}

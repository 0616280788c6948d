package dev.secant.run.internal;

import dev.secant.run.History;
import dev.secant.run.Work;
import java.io.Serializable;
import java.util.Map;

/**
 * All that a run needs to go on from an iterate. Results hold one, and checkpoint files store one.
 *
 * @param method the method with all its settings
 * @param firstStart where the run first began, which sets the steps of differences
 * @param referenceNorm the norm that relative stops divide by
 * @param learnt what the method saved beyond the point
 */
public record Progress(
    String method,
    double[] x,
    double[] firstStart,
    History history,
    Map<Work, Long> counts,
    double referenceNorm,
    Map<String, double[]> learnt)
    implements Serializable {

  /** An entry of the last row, or NaN if there is no such column. */
  public double last(String column) {
    return history.columns().contains(column)
        ? history.column(column)[history.size() - 1]
        : Double.NaN;
  }
}

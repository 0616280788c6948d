package dev.secant.papers.grattontoint.internal;

import dev.secant.study.Sweep;
import java.util.LinkedHashMap;
import java.util.Map;

/** A cell of the paper's tables, by the labels of a sweep. L-BFGS has only a problem. */
public record TableCell(String problem, String equation, String pairs, String order, String tau) {
  static final String SECANT = "secant";

  static TableCell baseline(String problem) {
    return new TableCell(problem, "", "", "", "");
  }

  /** A sweep's runs by their cells. Of several in one cell, the last counts. */
  public static Map<TableCell, Sweep.Row> cells(Sweep sweep) {
    Map<TableCell, Sweep.Row> cells = new LinkedHashMap<>();
    for (Sweep.Row row : sweep.rows()) {
      cells.put(
          new TableCell(
              row.problem(),
              row.factor("equation"),
              row.factor("pairs"),
              row.factor("order"),
              row.factor("tau")),
          row);
    }
    return cells;
  }

  boolean isBaseline() {
    return equation.isEmpty();
  }

  boolean isSecant() {
    return equation.equals(SECANT);
  }
}

package dev.secant.problem;

import java.io.Serializable;

/**
 * A robust loss, from {@code huber}, {@code softL1} or {@code cauchy}. It replaces each squared
 * residual r² with c²ρ(r²/c²), which grows more slowly once |r| exceeds the scale c.
 */
public interface Loss extends Serializable {
  /** The scale c, in the units of a weighted residual; NaN if it is still to be estimated. */
  double scale();

  /**
   * The weight ρ′ that a row has at a solution, from 1 for a small residual down towards 0.
   *
   * @param residual the row's weighted residual
   */
  double weight(double residual);
}

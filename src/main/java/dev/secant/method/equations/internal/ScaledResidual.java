package dev.secant.method.equations.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.internal.Sensitivities;

/**
 * Measures each equation's residual against its own sensitivity: by what fraction of their sizes
 * must the unknowns move to change Fᵢ by as much as Fᵢ? The answer depends on neither the scale of
 * an equation nor the distance to the start. It costs eight evaluations.
 */
final class ScaledResidual {
  /** With a tolerance of 1e-14, this asks for eight digits of a root at 0. */
  private static final double FLOOR = 1e6;

  /**
   * Root mean squares over the equations.
   *
   * @param strict |Fᵢ|/(aᵢ + min(1, cᵢ, 10⁶bᵢ)), with aᵢ the sensitivity to |x|, bᵢ that to |x|
   *     plus a typical size, and cᵢ the residual at the start, or the largest one if that is 0
   * @param lenient |Fᵢ|/bᵢ
   */
  record Measures(double strict, double lenient) {}

  private final Position at;
  private final double[] start;
  private final double[] firstResidual;
  private final double typicalOfZero;

  ScaledResidual(Position at, double[] start, double[] firstResidual) {
    this.at = at;
    this.start = start;
    this.firstResidual = firstResidual;
    typicalOfZero = Vectors.maxAbs(start);
  }

  Measures measure() {
    if (at.norm == 0) {
      return new Measures(0, 0);
    }
    Sensitivities probes = new Sensitivities(at.run, at.trialX, at.vector(), at.trialResidual);
    double[] x = at.x;
    double ofZero = Math.max(typicalOfZero, Vectors.maxAbs(x));
    double[] relative = probes.at(x, at.residual, i -> Math.abs(x[i]));
    double[] typical =
        probes.at(
            x,
            at.residual,
            i -> Math.abs(x[i]) + Math.min(1, start[i] == 0 ? ofZero : Math.abs(start[i])));
    double[] residual = at.residual;
    double largest = Vectors.maxAbs(firstResidual);
    double[] squares =
        Parallel.sums(
            at.size,
            2,
            (from, to, sums, offset) -> {
              for (int i = from; i < to; i++) {
                if (residual[i] != 0) {
                  double cap =
                      Math.min(1, firstResidual[i] == 0 ? largest : Math.abs(firstResidual[i]));
                  double strict = residual[i] / (relative[i] + Math.min(cap, FLOOR * typical[i]));
                  double lenient = residual[i] / Math.max(relative[i], typical[i]);
                  sums[offset] += strict * strict;
                  sums[offset + 1] += lenient * lenient;
                }
              }
            });
    return new Measures(Math.sqrt(squares[0] / at.size), Math.sqrt(squares[1] / at.size));
  }
}

package dev.secant.method.equations.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;

/**
 * Measures each equation's residual against its own sensitivity: by what fraction of their sizes
 * must the unknowns move to change Fᵢ by as much as Fᵢ? The answer depends on neither the scale of
 * an equation nor the distance to the start. Sensitivities come from eight evaluations, not from
 * derivatives, so that poles and jumps do not pass for roots.
 */
final class ScaledResidual {
  private static final double SHIFT = 1e-7;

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
    double[] change = at.vector();
    double[] relative = sensitivity(0, change);
    double[] typical = sensitivity(1, change);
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

  /** The larger of two probes, since one may cancel; of each, the side that changes less. */
  private double[] sensitivity(double floor, double[] change) {
    double[] sensitivity = at.vector();
    double[] residual = at.residual;
    double[] other = at.trialResidual;
    for (int probe = 0; probe < 2; probe++) {
      evaluate(probe, SHIFT, floor, change);
      evaluate(probe, -SHIFT, floor, other);
      Parallel.blocks(
          at.size,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              double one = Math.abs(change[i] - residual[i]);
              double two = Math.abs(other[i] - residual[i]);
              double less = one < two || Double.isNaN(two) ? one : two;
              if (Double.isFinite(less)) {
                sensitivity[i] = Math.max(sensitivity[i], less / SHIFT);
              }
            }
          });
    }
    return sensitivity;
  }

  private void evaluate(int probe, double shift, double floor, double[] outputs) {
    double[] x = at.x;
    double[] point = at.trialX;
    double ofZero = Math.max(typicalOfZero, Vectors.maxAbs(x));
    double largest =
        Parallel.max(
            at.size,
            (from, to) -> {
              double most = 0;
              for (int i = from; i < to; i++) {
                double typical = Math.min(1, start[i] == 0 ? ofZero : Math.abs(start[i]));
                double size = Math.abs(x[i]) + floor * typical;
                point[i] = x[i] + shift * weight(2L * i + probe) * size;
                most = Math.max(most, Math.abs(point[i]));
              }
              return most;
            });
    if (Double.isFinite(largest)) {
      at.evaluate(point, outputs);
    } else {
      Arrays.fill(outputs, Double.NaN);
    }
  }

  /** A fixed, scattered number between ½ and 1½ in magnitude, by the mixer of SplitMix64. */
  private static double weight(long index) {
    long bits = (index + 1) * 0x9E3779B97F4A7C15L;
    bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    double uniform = (bits >> 11) * 0x1p-52;
    return uniform + Math.copySign(0.5, uniform);
  }
}

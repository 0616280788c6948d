package dev.secant.method.internal;

import dev.secant.linalg.internal.ProbeWeights;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Run;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * How much each output of a function changes when all variables change by their own sizes, to first
 * order. It comes from four evaluations, not from derivatives, so that a pole or a jump beside the
 * point does not count.
 */
public final class Sensitivities {
  private static final double SHIFT = 1e-7;

  private final Run<VectorFunction> run;
  private final double[] point;
  private final double[] above;
  private final double[] below;

  /** Works in three arrays of the caller's: one for a point and two for outputs. */
  public Sensitivities(Run<VectorFunction> run, double[] point, double[] above, double[] below) {
    this.run = run;
    this.point = point;
    this.above = above;
    this.below = below;
  }

  /** The larger of two probes, since one may cancel; of each, the side that changes less. */
  public double[] at(double[] x, double[] outputs, IntToDoubleFunction size) {
    run.reserve(outputs.length);
    double[] sensitivity = new double[outputs.length];
    for (int probe = 0; probe < 2; probe++) {
      evaluate(x, probe, SHIFT, size, above);
      evaluate(x, probe, -SHIFT, size, below);
      Parallel.blocks(
          outputs.length,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              double one = Math.abs(above[i] - outputs[i]);
              double two = Math.abs(below[i] - outputs[i]);
              double less = one < two || Double.isNaN(two) ? one : two;
              if (Double.isFinite(less)) {
                sensitivity[i] = Math.max(sensitivity[i], less / SHIFT);
              }
            }
          });
    }
    return sensitivity;
  }

  private void evaluate(
      double[] x, int probe, double shift, IntToDoubleFunction size, double[] outputs) {
    double largest =
        Parallel.max(
            x.length,
            (from, to) -> {
              double most = 0;
              for (int i = from; i < to; i++) {
                point[i] =
                    x[i] + shift * ProbeWeights.weight(2L * i + probe) * size.applyAsDouble(i);
                most = Math.max(most, Math.abs(point[i]));
              }
              return most;
            });
    if (Double.isFinite(largest)) {
      run.evaluate(run.problem(), point, outputs);
    } else {
      Arrays.fill(outputs, Double.NaN);
    }
  }
}

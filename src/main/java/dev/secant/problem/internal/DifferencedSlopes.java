package dev.secant.problem.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.VectorFunction;
import java.util.Arrays;

/**
 * J v by central differences, to judge hand-written products. Each output gets the step at which
 * its estimate settles, and the change from the step before is its uncertainty.
 */
public final class DifferencedSlopes {
  private static final int STEPS = 12;

  private final double[] slopes;
  private final double[] uncertainties;

  /** Slopes far below the typical one have cancelled by chance, and are measured against this. */
  private final double floor;

  public DifferencedSlopes(VectorFunction function, double[] x, double[] direction) {
    int outputs = function.outputs();
    slopes = new double[outputs];
    uncertainties = new double[outputs];
    double[] previous = new double[outputs];
    Arrays.fill(slopes, Double.NaN);
    Arrays.fill(previous, Double.NaN);
    Arrays.fill(uncertainties, Double.POSITIVE_INFINITY);
    boolean[] settled = new boolean[outputs];
    double[] moved = new double[x.length];
    double[] above = new double[outputs];
    double[] below = new double[outputs];
    int open = outputs;
    for (int k = 0; k < STEPS && open > 0; k++) {
      double step = Math.pow(10, -3 - k);
      Vectors.combine(1, x, step, direction, moved);
      function.evaluate(moved, above);
      Vectors.combine(1, x, -step, direction, moved);
      function.evaluate(moved, below);
      for (int i = 0; i < outputs; i++) {
        if (settled[i]) {
          continue;
        }
        double slope = (above[i] - below[i]) / (2 * step);
        double rounding = Math.ulp(Math.max(Math.abs(above[i]), Math.abs(below[i]))) / step;
        double uncertainty = Math.abs(slope - previous[i]) + rounding;
        boolean better = uncertainty < uncertainties[i];
        if (better) {
          slopes[i] = slope;
          uncertainties[i] = uncertainty;
        }
        previous[i] = slope;
        // Go on past a rise only while the estimate is still rough: smaller steps are all noise.
        settled[i] = uncertainties[i] <= (better ? 1e-7 : 1e-2) * Math.abs(slopes[i]);
        open -= settled[i] ? 1 : 0;
      }
    }
    int bad = Vectors.firstNonFinite(slopes);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "Output "
              + bad
              + " is not finite on both sides of this point; check further inside its domain.");
    }
    floor = 1e-3 * Arrays.stream(slopes).map(Math::abs).sorted().toArray()[(outputs - 1) / 2];
  }

  public double slope(int output) {
    return slopes[output];
  }

  public double[] slopes() {
    return slopes.clone();
  }

  /** How far a sum of the slopes with random signs may be off. */
  public double uncertainty() {
    return 4 * Vectors.norm(uncertainties);
  }

  /** The relative difference of a claimed slope from the estimate, beyond its uncertainty. */
  public double error(int output, double claimed) {
    if (!Double.isFinite(claimed)) {
      return Double.POSITIVE_INFINITY;
    }
    double miss = Math.abs(claimed - slopes[output]) - 4 * uncertainties[output];
    return miss <= 0
        ? 0
        : miss / Math.max(floor, Math.max(Math.abs(claimed), Math.abs(slopes[output])));
  }
}

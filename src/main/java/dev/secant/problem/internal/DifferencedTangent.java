package dev.secant.problem.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.VectorFunction;
import java.util.Arrays;

/**
 * J v by central differences, to check hand-written products. Each output gets the step at which
 * its estimate settles, and the change from the step before is its uncertainty.
 */
public final class DifferencedTangent {
  private static final int STEPS = 12;

  // The relative uncertainties at which an estimate is final, and above which it is rough.
  private static final double SETTLED = 1e-7;
  private static final double ROUGH = 1e-2;

  /** The floor of the scale of an entry, as a fraction of the median entry. */
  private static final double FLOOR_FRACTION = 1e-3;

  /** The error of an estimate is taken to be at most this many times its uncertainty. */
  private static final double SAFETY_FACTOR = 4;

  private final double[] estimates;
  private final double[] uncertainties;

  /** Entries far below the typical one have cancelled by chance, and are measured against this. */
  private final double floor;

  public DifferencedTangent(VectorFunction function, double[] x, double[] direction) {
    int outputs = function.outputs();
    estimates = new double[outputs];
    uncertainties = new double[outputs];
    double[] previous = new double[outputs];
    Arrays.fill(estimates, Double.NaN);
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
        double estimate = (above[i] - below[i]) / (2 * step);
        double rounding = Math.ulp(Math.max(Math.abs(above[i]), Math.abs(below[i]))) / step;
        double uncertainty = Math.abs(estimate - previous[i]) + rounding;
        boolean better = uncertainty < uncertainties[i];
        if (better) {
          estimates[i] = estimate;
          uncertainties[i] = uncertainty;
        }
        previous[i] = estimate;
        // Once the uncertainty grows, rounding dominates: go on only if the estimate is rough.
        settled[i] = uncertainties[i] <= (better ? SETTLED : ROUGH) * Math.abs(estimates[i]);
        open -= settled[i] ? 1 : 0;
      }
    }
    int bad = Vectors.firstNonFinite(estimates);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "Output "
              + bad
              + " is not finite on both sides of this point; check further inside its domain.");
    }
    floor =
        FLOOR_FRACTION
            * Arrays.stream(estimates).map(Math::abs).sorted().toArray()[(outputs - 1) / 2];
  }

  public double entry(int output) {
    return estimates[output];
  }

  public double[] entries() {
    return estimates.clone();
  }

  /** How far a sum of the entries with random signs may be off. */
  public double uncertainty() {
    return SAFETY_FACTOR * Vectors.norm(uncertainties);
  }

  /** The relative difference of a claimed entry from the estimate, beyond its uncertainty. */
  public double error(int output, double claimed) {
    if (!Double.isFinite(claimed)) {
      return Double.POSITIVE_INFINITY;
    }
    double miss = Math.abs(claimed - estimates[output]) - SAFETY_FACTOR * uncertainties[output];
    return miss <= 0
        ? 0
        : miss / Math.max(floor, Math.max(Math.abs(claimed), Math.abs(estimates[output])));
  }
}

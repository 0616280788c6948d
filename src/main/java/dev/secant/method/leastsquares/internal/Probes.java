package dev.secant.method.leastsquares.internal;

import dev.secant.problem.Bounds;
import java.util.Optional;

/** Searches along single variables, without derivatives, where their derivatives have vanished. */
record Probes(Residuals residuals, Bounds bounds) {
  private static final int HALVINGS = 60;

  /**
   * A point that is lower by more than the noise. A rate that is far too large, as in exp(−kt), has
   * a zero derivative, so each variable without effect is halved until ‖F‖ rises.
   */
  Optional<double[]> offPlateau(LinearModel model, double noise) {
    for (int j : model.free) {
      if (model.norm == 0 || !model.hardlyDependsOn(j)) {
        continue;
      }
      double[] probe = model.x.clone();
      double[] best = model.x;
      double lowest = model.norm;
      for (int k = 0; k < HALVINGS && bounds.clamp(j, probe[j] / 2) != probe[j]; k++) {
        probe[j] = bounds.clamp(j, probe[j] / 2);
        double norm = residuals.norm(probe);
        if (norm < (1 - noise) * lowest) {
          lowest = norm;
          best = probe.clone();
        } else if (!(norm <= (1 + noise) * lowest)) {
          break;
        }
      }
      if (lowest < model.norm) {
        return Optional.of(best);
      }
    }
    return Optional.empty();
  }

  /**
   * Whether a variable's column has shrunk from its largest norm because ‖F‖ is least there, as for
   * x² + 1 at 0: it then rises on both sides by far more than the column explains.
   */
  boolean isMinimumAlong(LinearModel model, int variable, double largestNorm, double noise) {
    if (model.columnNorms[variable] > 1e-7 * largestNorm) {
      return false;
    }
    double shift = largestNorm > 0 ? 1e-4 * model.norm / largestNorm : 1e-4;
    double threshold = (1 + noise) * model.norm + 100 * shift * model.columnNorms[variable];
    for (double side : new double[] {shift, -shift}) {
      double[] probe = model.x.clone();
      probe[variable] = bounds.clamp(variable, probe[variable] + side);
      if (!Double.isFinite(probe[variable]) || !(residuals.norm(probe) > threshold)) {
        return false;
      }
    }
    return true;
  }
}

package dev.secant.method.leastsquares.internal;

import dev.secant.problem.Bounds;
import java.util.Optional;

/** Looks along single variables, by values alone, where their derivatives have vanished. */
record Probes(Residuals residuals, Bounds bounds) {
  private static final int HALVINGS = 60;

  /**
   * A point that is lower by more than the noise. A rate that is far too large, as in exp(−kt), has
   * no slope to follow, so each variable without effect is halved until ‖F‖ rises.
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
   * Whether a variable's column has faded from its largest norm because ‖F‖ is least there, as for
   * x² + 1 at 0: it then rises on both sides by far more than the column explains.
   */
  boolean turns(LinearModel model, int variable, double largestNorm, double noise) {
    if (model.columnNorms[variable] > 1e-7 * largestNorm) {
      return false;
    }
    double reach = largestNorm > 0 ? 1e-4 * model.norm / largestNorm : 1e-4;
    double least = (1 + noise) * model.norm + 100 * reach * model.columnNorms[variable];
    for (double side : new double[] {reach, -reach}) {
      double[] probe = model.x.clone();
      probe[variable] = bounds.clamp(variable, probe[variable] + side);
      if (!Double.isFinite(probe[variable]) || !(residuals.norm(probe) > least)) {
        return false;
      }
    }
    return true;
  }
}

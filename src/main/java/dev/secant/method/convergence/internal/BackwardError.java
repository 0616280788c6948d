package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.internal.Sensitivities;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Run;
import dev.secant.run.internal.Examiner;

/**
 * The relative change of the variables that would explain each residual. It depends on the units of
 * neither.
 */
final class BackwardError {
  /** Where no step helps, rounding inside F explains a backward error up to this. */
  static final double AT_STALL = 1e-9;

  private final Sensitivities sensitivities;
  private final double[] x;
  private final double[] residual;
  private double normwise = Double.NaN;

  BackwardError(Run<VectorFunction> run, double[] x, double[] residual) {
    run.reserve(3L * x.length);
    sensitivities =
        new Sensitivities(run, new double[x.length], new double[x.length], new double[x.length]);
    this.x = x;
    this.residual = residual;
  }

  /** Each variable changes in proportion to its own size. */
  double strict() {
    return measure(0);
  }

  /** Each changes in proportion to the largest, which suits variables that are 0 at the root. */
  double normwise() {
    if (Double.isNaN(normwise)) {
      normwise = measure(Vectors.maxAbs(x));
    }
    return normwise;
  }

  Examiner.Verdict converged(double error, double tolerance) {
    return DefaultStops.converged("backwardError", error, tolerance);
  }

  /** The root mean square over the equations, since single sensitivities can cancel by chance. */
  private double measure(double floor) {
    double[] sensitivity = sensitivities.at(x, residual, i -> Math.abs(x[i]) + floor);
    double square =
        Parallel.sum(
            x.length,
            (from, to) -> {
              double sum = 0;
              for (int i = from; i < to; i++) {
                double ratio = residual[i] == 0 ? 0 : residual[i] / sensitivity[i];
                sum += ratio * ratio;
              }
              return sum;
            });
    return Math.sqrt(square / x.length);
  }
}

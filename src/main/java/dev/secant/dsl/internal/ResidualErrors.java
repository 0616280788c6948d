package dev.secant.dsl.internal;

import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.method.leastsquares.internal.TangentPlane;
import dev.secant.problem.Bounds;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Linearization;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.problem.internal.fit.RobustLoss;
import dev.secant.problem.internal.fit.RobustResiduals;
import dev.secant.run.Result;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The covariance and the noise of a least-squares estimate.
 *
 * @param noise what multiplies the standard errors: 1 if the residuals have a known unit variance
 * @param degreesOfFreedom infinite if the noise is known
 * @param beyond the number of residuals that a loss has weighted down
 */
public record ResidualErrors(
    Covariance covariance, double noise, double degreesOfFreedom, Profile profile, int beyond) {
  /** What the notes of a robust fit say. */
  public static final String ROBUST =
      "The standard errors are Huber's for an M-estimate: (JᵀJ)⁻¹ times the mean of ψ² over the"
          + " squared mean of ψ′, with his correction for small samples.";

  /** A refit's value is then right to about twelve digits. */
  private static final double REFIT_STATIONARITY = 1e-6;

  private static final int REFIT_ITERATIONS = 500;

  /** The errors of a result that is no fit. */
  public static ResidualErrors of(Result result) {
    if (!(result.problem() instanceof VectorFunction problem)) {
      throw new IllegalArgumentException(
          "uncertainty needs a result of leastSquares, fit or maximumLikelihood, but "
              + result.problem().name()
              + " has no residuals.");
    }
    Bounds bounds = result.detail(Bounds.class).orElse(null);
    VectorFunction plain = problem instanceof RobustResiduals robust ? robust.plain() : problem;
    RobustLoss loss = problem instanceof RobustResiduals robust ? robust.loss() : null;
    boolean known = plain.structure(Linearization.Source.class).isPresent();
    return of(result, plain, loss, bounds, known, () -> refit(problem, 0));
  }

  /**
   * The errors at a result's point.
   *
   * @param plain the residuals without the loss
   * @param known whether they have unit variance
   */
  public static ResidualErrors of(
      Result result,
      VectorFunction plain,
      @Nullable RobustLoss loss,
      @Nullable Bounds bounds,
      boolean known,
      Supplier<Profile.Refit> refits) {
    double[] x = result.x();
    Covariance covariance =
        result
            .detail(TangentPlane.class)
            .filter(plane -> loss == null)
            .map(plane -> Covariance.of(plane, x, bounds))
            .orElseGet(() -> Covariance.of(plain, x, bounds));
    int rows = plain.outputs();
    int freedom = Math.max(0, rows - covariance.rank());
    if (loss == null) {
      double noise = known ? 1 : deviation(result, freedom);
      Profile profile = new Profile(result.value(), noise * noise, bounds, refits);
      return new ResidualErrors(
          covariance, noise, known ? Double.POSITIVE_INFINITY : freedom, profile, 0);
    }
    // P. J. Huber, Robust regression: asymptotics, conjectures and Monte Carlo, 1973.
    RobustLoss.Sums sums =
        plain instanceof Regression fit ? fit.sums(x, loss) : loss.sums(plain.value(x));
    double mean = sums.curvatures() / rows;
    double relativeVariance = sums.squaredCurvatures() / rows / (mean * mean) - 1;
    double correction = 1 + relativeVariance * covariance.rank() / rows;
    // A tiny scale leaves only the rows that the fit passes through, which say nothing of the
    // noise.
    double noise =
        rows - sums.beyond() > covariance.rank() && mean > 0
            ? correction * loss.scale() * Math.sqrt(sums.influences() / freedom) / mean
            : Double.NaN;
    // The objective's Hessian is about the mean of ψ′ times JᵀJ.
    Profile profile = new Profile(result.value(), mean * noise * noise, bounds, refits);
    return new ResidualErrors(covariance, noise, freedom, profile, sums.beyond());
  }

  /** The root of the sum of squares over the degrees of freedom; NaN if there are none. */
  public static double deviation(Result result, int freedom) {
    if (freedom == 0 || Double.isNaN(result.value())) {
      return Double.NaN;
    }
    // The norm is still there when its square has underflowed.
    return result.history().column("residualNorm")[result.iterations()] / Math.sqrt(freedom);
  }

  /** Runs of Levenberg-Marquardt for a profile. */
  public static Profile.Refit refit(VectorFunction problem, int threads) {
    Settings quiet =
        Settings.NONE
            .withStops(
                List.of(
                    Rules.recorded("stationarity", REFIT_STATIONARITY),
                    Rules.iterations(REFIT_ITERATIONS)))
            .withThreads(threads)
            .withRole(Settings.Role.BACKGROUND);
    return (start, bounds) ->
        Driver.run(
            problem, LevenbergMarquardt.standard(), quiet.withStart(start).withBounds(bounds));
  }
}

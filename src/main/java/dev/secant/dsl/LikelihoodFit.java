package dev.secant.dsl;

import dev.secant.problem.internal.fit.Regression;
import dev.secant.run.Result;
import dev.secant.run.internal.PlainResult;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The result of maximum likelihood. Its {@link #value()} is −log L, and its covariance is the
 * inverse of the observed information, the Hessian of −log L. Parameters on a bound count as held
 * there.
 */
public final class LikelihoodFit extends Result {
  final Uncertainty uncertainty;
  private final int rowsUsed;
  private final int rowsLeftOut;

  LikelihoodFit(Result result, Uncertainty uncertainty, Regression rows) {
    super(PlainResult.report(result));
    this.uncertainty = uncertainty;
    rowsUsed = rows.outputs();
    rowsLeftOut = rows.missing();
  }

  /** The estimate of a parameter, or the value of a formula of them, such as "1/rate". */
  public double parameter(String name) {
    return uncertainty.estimate(name);
  }

  /** The estimates by name, in order of appearance. */
  public Map<String, Double> parameters() {
    Map<String, Double> all = new LinkedHashMap<>();
    uncertainty.names().forEach(name -> all.put(name, parameter(name)));
    return Collections.unmodifiableMap(all);
  }

  /**
   * The standard error of a parameter, or of a formula of them by the delta method. It is infinite
   * if the data do not determine it, and NaN on a bound.
   */
  public double standardError(String name) {
    return uncertainty.standardError(name);
  }

  /**
   * The two ends of Wald's interval: the estimate less and plus a normal quantile times its error.
   *
   * @param name a parameter, or a formula of them
   * @param level the probability of covering the true value, such as 0.95
   * @throws IllegalArgumentException if a name is unknown, or the level is not between 0 and 1
   */
  public double[] confidenceInterval(String name, double level) {
    return uncertainty.confidenceInterval(name, level);
  }

  /**
   * The two ends of the values that a likelihood-ratio test does not reject. An end is a bound
   * where the profile meets one, and infinite where it levels off.
   *
   * @param name the parameter
   * @param level the probability of covering the true value, such as 0.95
   * @throws IllegalArgumentException if the name is unknown, or the level is not between 0 and 1
   * @throws IllegalStateException if it finds a higher likelihood; the message gives the point
   */
  public double[] profileInterval(String name, double level) {
    return uncertainty.profileInterval(name, level);
  }

  /**
   * Whether others can compensate for this parameter, it has no effect, or it tends to infinity.
   */
  public boolean isUndetermined(String name) {
    return uncertainty.isUndetermined(name);
  }

  /** Whether the estimate lies on one of its bounds. */
  public boolean isOnBound(String name) {
    return uncertainty.isOnBound(name);
  }

  /** The correlation of two estimates; NaN if one is undetermined or on a bound. */
  public double correlation(String first, String second) {
    return uncertainty.correlation(first, second);
  }

  /** The correlations in the order of {@link #parameters()}. */
  public double[][] correlations() {
    return uncertainty.correlations();
  }

  /** The covariance in the order of {@link #parameters()}; NaN where the correlation is. */
  public double[][] covariance() {
    return uncertainty.covariance();
  }

  /** The sum of the log density over the rows, with whatever constants the formula has. */
  public double logLikelihood() {
    return -value();
  }

  /** Akaike's criterion −2 log L + 2k, for k independent parameters that are on no bound. */
  public double aic() {
    return uncertainty.aic(logLikelihood(), 0);
  }

  /** Schwarz's criterion −2 log L + k log n, with k as in {@link #aic()} and n the rows used. */
  public double bic() {
    return uncertainty.bic(logLikelihood(), 0, rowsUsed);
  }

  /** The number of rows in the likelihood. */
  public int rowsUsed() {
    return rowsUsed;
  }

  /** The number of rows left out for missing values. */
  public int rowsLeftOut() {
    return rowsLeftOut;
  }

  @Override
  public String toString() {
    return super.toString() + ("\n" + uncertainty).replace("\n", "\n  ");
  }
}

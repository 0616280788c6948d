package dev.secant.dsl;

import dev.secant.dsl.internal.FitColumns;
import dev.secant.dsl.internal.Predictions;
import dev.secant.dsl.internal.ResidualErrors;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Loss;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.run.Result;
import dev.secant.run.internal.PlainResult;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/**
 * The result of a fit. Its covariance is s²(JᵀJ)⁻¹ at the returned point, where s² is the residual
 * sum of squares over the degrees of freedom, or 1 if standard deviations were given. Parameters on
 * a bound count as held there. Under a loss, s² is Huber's factor for an M-estimate. Arrays by row
 * cover the rows that were used.
 */
public final class Fit extends Result {
  final Uncertainty uncertainty;
  private final Regression fitted;
  private final Predictions predictions;

  Fit(Result result, Regression problem, Uncertainty uncertainty, Predictions predictions) {
    super(PlainResult.report(result));
    fitted = problem;
    this.uncertainty = uncertainty;
    this.predictions = predictions;
  }

  /** The estimate of a parameter, or the value of a formula of them, such as "log(2)/k". */
  public double parameter(String name) {
    return uncertainty.estimate(name);
  }

  /** The estimates by name, in order of appearance. Another fit can start from them. */
  public Map<String, Double> parameters() {
    Map<String, Double> all = new LinkedHashMap<>();
    fitted.variables().forEach(name -> all.put(name, parameter(name)));
    return Collections.unmodifiableMap(all);
  }

  /**
   * The standard error of a parameter, or of a formula of them such as "log(2)/k". It is infinite
   * if the data do not determine it, and NaN on a bound or if s cannot be estimated.
   */
  public double standardError(String name) {
    return uncertainty.standardError(name);
  }

  /**
   * The two ends of Student's interval from the linearised model; a normal one if standard
   * deviations were given.
   *
   * @param name a parameter, or a formula of them
   * @param level the probability of covering the true value, such as 0.95
   * @throws IllegalArgumentException if a name is unknown, or the level is not between 0 and 1
   */
  public double[] confidenceInterval(String name, double level) {
    return uncertainty.confidenceInterval(name, level);
  }

  /**
   * The two ends of the interval in which the best fit of the other parameters is not significantly
   * worse. An end is a bound where the profile meets one, and infinite where it levels off.
   *
   * @param name the parameter
   * @param level the probability of covering the true value, such as 0.95
   * @throws IllegalArgumentException if the name is unknown, or the level is not between 0 and 1
   * @throws IllegalStateException if it finds a better fit; the message gives the point
   */
  public double[] profileInterval(String name, double level) {
    return uncertainty.profileInterval(name, level);
  }

  /**
   * Whether the data do not determine this parameter: others can compensate for it, or it has no
   * effect.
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

  /**
   * The logarithm of the likelihood for Gaussian noise, with all its constants. Unless standard
   * deviations were given, the variance is the sum of squares over the rows. NaN under a loss.
   */
  public double logLikelihood() {
    if (loss().isPresent()) {
      return Double.NaN;
    }
    int rows = rowsUsed();
    double misfit =
        hasStandardDeviations()
            ? value()
            : rows * (Math.log(ResidualErrors.deviation(this, rows)) + 0.5);
    return fitted.logFactors() - rows * Math.log(2 * Math.PI) / 2 - misfit;
  }

  /**
   * Akaike's criterion −2 log L + 2k, as R has it: k counts the independent parameters that are on
   * no bound, and the variance if it is estimated. Of two fits to the same rows, the lower is
   * better.
   */
  public double aic() {
    return uncertainty.aic(logLikelihood(), hasStandardDeviations() ? 0 : 1);
  }

  /** Schwarz's criterion −2 log L + k log n, with k as in {@link #aic()} and n the rows used. */
  public double bic() {
    return uncertainty.bic(logLikelihood(), hasStandardDeviations() ? 0 : 1, rowsUsed());
  }

  /** The robust loss, if there was one, with the scale that was given or estimated. */
  public Optional<Loss> loss() {
    return detail(Loss.class);
  }

  /**
   * For each row used, whether a loss weighted it down: its weighted residual exceeds the scale.
   */
  public boolean[] downWeighted() {
    double scale = loss().map(Loss::scale).orElse(Double.POSITIVE_INFINITY);
    double[] residuals = weightedResiduals();
    boolean[] marks = new boolean[residuals.length];
    IntStream.range(0, marks.length).forEach(i -> marks[i] = Math.abs(residuals[i]) > scale);
    return marks;
  }

  /**
   * Σ wᵢrᵢ², which is twice {@link #value()}. With standard deviations it is χ². A loss replaces
   * each square.
   */
  public double residualSumOfSquares() {
    return 2 * value();
  }

  /**
   * The root of the residual sum of squares over the degrees of freedom; NaN if there are none.
   * Under a loss it is the s of the covariance, which outliers hardly affect.
   */
  public double residualStandardDeviation() {
    return loss().isPresent()
        ? uncertainty.noise
        : ResidualErrors.deviation(this, degreesOfFreedom());
  }

  /** The rows used, minus the number of independent parameters that are on no bound. */
  public int degreesOfFreedom() {
    return Math.max(0, rowsUsed() - uncertainty.covariance.rank());
  }

  /** Whether standard deviations were given, so that the residual sum of squares is χ². */
  public boolean hasStandardDeviations() {
    return predictions.weights() != null && predictions.weights().absolute();
  }

  /** The number of rows that were fitted. */
  public int rowsUsed() {
    return fitted.outputs();
  }

  /** The number of rows left out for missing values. */
  public int rowsLeftOut() {
    return fitted.missing();
  }

  /** The side of the formula that has no parameters, by row; the left side if both have some. */
  public double[] observed() {
    return fitted.observed(x());
  }

  /** The side of the formula that {@link #observed()} leaves, by row, at the estimates. */
  public double[] fitted() {
    return fitted.fitted(x());
  }

  /** Observed minus fitted, by row, without weights. */
  public double[] residuals() {
    double[] residuals = observed();
    Vectors.addScaled(-1, fitted(), residuals);
    return residuals;
  }

  /** The residuals times the roots of their weights, or over their standard deviations. */
  public double[] weightedResiduals() {
    return fitted.value(x());
  }

  /** The columns that the fitted side depends on. */
  public List<String> predictors() {
    return fitted.curve().predictors();
  }

  /**
   * This fit, with its predictions and bands for one group or for one of several observed
   * quantities.
   *
   * @param label the group's label, or the quantity as it was named
   * @throws IllegalArgumentException if there is no such group or quantity
   */
  public Fit curve(String label) {
    return new Fit(this, fitted, uncertainty, predictions.select(label));
  }

  /** The fitted side on each row of a table that has the predictors; NaN where one is missing. */
  public double[] predict(Table table) {
    return predictions.values(FitColumns.of(table));
  }

  /** The same, for an array of values for each predictor. */
  public double[] predict(Map<String, double[]> columns) {
    return predictions.values(FitColumns.of(columns));
  }

  /** The fitted side at one value of each predictor, in the order of {@link #predictors()}. */
  public double predict(double... point) {
    List<String> names = predictors();
    if (point.length != names.size()) {
      throw new IllegalArgumentException(
          "predict was given "
              + point.length
              + " values; give one for each of "
              + names
              + ", or a table for many points.");
    }
    return predictions
        .values(new FitColumns(names, 1, name -> new double[] {point[names.indexOf(name)]}))[0];
  }

  /**
   * The uncertainty of the fitted curve at each row, from the linearised model.
   *
   * @param table the predictors, and the column of groups if there is one
   * @param level the probability, at each row by itself, such as 0.95
   * @return the lower ends and the upper ends
   */
  public double[][] confidenceBand(Table table, double level) {
    return band(FitColumns.of(table), level, false);
  }

  /** The same, for an array of values for each predictor. */
  public double[][] confidenceBand(Map<String, double[]> columns, double level) {
    return band(FitColumns.of(columns), level, false);
  }

  /**
   * Where a new observation will fall at each row: the confidence band, widened by the noise.
   *
   * @param table the predictors, and what the weights or deviations were computed from; for an
   *     array of them, a column "weight" or "standardDeviation"
   * @param level the probability, at each row by itself, such as 0.95
   * @return the lower ends and the upper ends
   */
  public double[][] predictionBand(Table table, double level) {
    return band(FitColumns.of(table), level, true);
  }

  /** The same, for an array of values for each column. */
  public double[][] predictionBand(Map<String, double[]> columns, double level) {
    return band(FitColumns.of(columns), level, true);
  }

  private double[][] band(FitColumns table, double level, boolean withNoise) {
    double quantile = uncertainty.quantile(level);
    double[][] curve = predictions.evaluate(table, uncertainty.covariance);
    double[] scatter = withNoise ? predictions.scatter(table, curve[0]) : new double[table.rows()];
    double[][] ends = new double[2][table.rows()];
    for (int row = 0; row < table.rows(); row++) {
      double half = quantile * uncertainty.scaled(Math.hypot(curve[1][row], scatter[row]));
      ends[0][row] = curve[0][row] - half;
      ends[1][row] = curve[0][row] + half;
    }
    return ends;
  }

  @Override
  public String toString() {
    return super.toString() + ("\n" + uncertainty).replace("\n", "\n  ");
  }
}

package dev.secant.dsl;

import dev.secant.dsl.internal.FitColumns;
import dev.secant.dsl.internal.Uncertainty;
import dev.secant.formula.Expression;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.FitKernel;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.run.Result;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.PlainResult;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * The result of a fit. Its covariance is s²(JᵀJ)⁻¹ at the returned point, where s² is the residual
 * sum of squares over the degrees of freedom, or 1 if standard deviations were given. Parameters on
 * a bound count as held there. Arrays by row cover the rows that were used.
 */
public final class Fit extends Result {
  private final Fitted fitted;
  private final boolean absolute;
  private final Uncertainty uncertainty;

  Fit(Result result, Fitted problem, @Nullable Bounds bounds, boolean absolute) {
    super(PlainResult.report(result));
    fitted = problem;
    this.absolute = absolute;
    uncertainty = new Uncertainty(result, problem, bounds);
  }

  private int index(String parameter) {
    int index = fitted.variables().indexOf(parameter);
    if (index < 0) {
      throw new IllegalArgumentException(
          "There is no parameter \"" + parameter + "\"; the names are " + fitted.variables() + ".");
    }
    return index;
  }

  /** The estimate of a parameter. */
  public double parameter(String name) {
    return x()[index(name)];
  }

  /** The estimates by name, in order of appearance. Another fit can start from them. */
  public Map<String, Double> parameters() {
    Map<String, Double> all = new LinkedHashMap<>();
    fitted.variables().forEach(name -> all.put(name, parameter(name)));
    return Collections.unmodifiableMap(all);
  }

  /**
   * The square root of an estimate's variance. It is infinite for an undetermined parameter, and
   * NaN on a bound or if s cannot be estimated.
   */
  public double standardError(String name) {
    return standardError(index(name));
  }

  private double standardError(int index) {
    double noise = absolute ? 1 : residualStandardDeviation();
    return uncertainty.standardError(index, noise);
  }

  /**
   * Whether the data do not determine this parameter: others can compensate for it, or it has no
   * effect.
   */
  public boolean isUndetermined(String name) {
    return uncertainty.isUndetermined(index(name));
  }

  /** Whether the estimate lies on one of its bounds. */
  public boolean isOnBound(String name) {
    return uncertainty.isOnBound(index(name));
  }

  /** The correlation of two estimates; NaN if one is undetermined or on a bound. */
  public double correlation(String first, String second) {
    return uncertainty.correlation(index(first), index(second));
  }

  /** The correlations in the order of {@link #parameters()}. */
  public double[][] correlations() {
    double[][] matrix = new double[fitted.size()][];
    Arrays.setAll(matrix, i -> byParameter(j -> uncertainty.correlation(i, j)));
    return matrix;
  }

  /** The covariance in the order of {@link #parameters()}; NaN where the correlation is. */
  public double[][] covariance() {
    double[] errors = byParameter(this::standardError);
    double[][] matrix = new double[fitted.size()][];
    Arrays.setAll(
        matrix, i -> byParameter(j -> uncertainty.correlation(i, j) * (errors[i] * errors[j])));
    return matrix;
  }

  private double[] byParameter(IntToDoubleFunction entry) {
    return IntStream.range(0, fitted.size()).mapToDouble(entry).toArray();
  }

  /** Σ wᵢrᵢ², which is twice {@link #value()}. With standard deviations it is χ². */
  public double residualSumOfSquares() {
    return 2 * value();
  }

  /** The root of the residual sum of squares over the degrees of freedom; NaN if there are none. */
  public double residualStandardDeviation() {
    if (degreesOfFreedom() == 0 || Double.isNaN(value())) {
      return Double.NaN;
    }
    // The norm is still there when its square has underflowed.
    return history().column("residualNorm")[iterations()] / Math.sqrt(degreesOfFreedom());
  }

  /** The rows used, minus the number of independent parameters that are on no bound. */
  public int degreesOfFreedom() {
    return Math.max(0, rowsUsed() - uncertainty.rank());
  }

  /** Whether standard deviations were given, so that the residual sum of squares is χ². */
  public boolean hasStandardDeviations() {
    return absolute;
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
    return values(fitted.model().observed());
  }

  /** The side of the formula that {@link #observed()} leaves, by row, at the estimates. */
  public double[] fitted() {
    return values(fitted.model().fitted());
  }

  /** Observed minus fitted, by row, without weights. */
  public double[] residuals() {
    return values(fitted.model().observed().minus(fitted.model().fitted()));
  }

  /** The residuals times the roots of their weights, or over their standard deviations. */
  public double[] weightedResiduals() {
    return values(fitted.model().residual());
  }

  private double[] values(Expression expression) {
    return fitted.values(expression, x());
  }

  /** The columns that the fitted side depends on. */
  public List<String> predictors() {
    return fitted.model().predictors();
  }

  /** The fitted side on each row of a table that has the predictors; NaN where one is missing. */
  public double[] predict(Table table) {
    return predict(FitColumns.of(table));
  }

  /** The same, for an array of values for each predictor. */
  public double[] predict(Map<String, double[]> columns) {
    return predict(FitColumns.of(columns));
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
    return predict(new FitColumns(names, 1, name -> new double[] {point[names.indexOf(name)]}))[0];
  }

  private double[] predict(FitColumns table) {
    FitModel model = fitted.model();
    double[] values = new double[table.rows()];
    FitKernel.of(model, model.fitted(), predictors())
        .evaluate(table.get(predictors()), x(), values);
    return values;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(super.toString());
    for (String name : fitted.variables()) {
      text.append("\n  ").append(name).append(" = ").append(Figures.rounded(parameter(name), 8));
      if (isOnBound(name) || isUndetermined(name)) {
        text.append(isOnBound(name) ? ", on a bound" : ", undetermined");
      } else {
        text.append(" ± ").append(Figures.rounded(standardError(name), 3));
      }
    }
    return text.toString();
  }
}

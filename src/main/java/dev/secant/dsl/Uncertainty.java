package dev.secant.dsl;

import dev.secant.dsl.internal.Covariance;
import dev.secant.dsl.internal.ParameterFormula;
import dev.secant.dsl.internal.Profile;
import dev.secant.dsl.internal.ResidualErrors;
import dev.secant.run.Result;
import dev.secant.run.internal.Figures;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * The standard errors, correlations and intervals of some estimates. Parameters on a bound count as
 * held there. Variables without names are called x[0], x[1] and so on.
 */
public final class Uncertainty {
  private static final int MAX_SHOWN = 20;

  private final List<String> names;
  private final double[] x;
  final Covariance covariance;
  final double noise;
  private final double degreesOfFreedom;
  private final Profile profile;

  /**
   * Inference from any estimate.
   *
   * @param noise the size of the noise, which multiplies each standard error
   * @param degreesOfFreedom those of the noise; infinite if it is known
   */
  Uncertainty(
      List<String> names,
      double[] x,
      Covariance covariance,
      double noise,
      double degreesOfFreedom,
      Profile profile) {
    this.names =
        names.isEmpty()
            ? IntStream.range(0, x.length).mapToObj(j -> "x[" + j + "]").toList()
            : names;
    this.x = x;
    this.covariance = covariance;
    this.noise = noise;
    this.degreesOfFreedom = degreesOfFreedom;
    this.profile = profile;
  }

  Uncertainty(Result result, ResidualErrors errors) {
    this(
        result.problem().variables(),
        result.x(),
        errors.covariance(),
        errors.noise(),
        errors.degreesOfFreedom(),
        errors.profile());
  }

  /**
   * The uncertainty of a result. For least squares the covariance is s²(JᵀJ)⁻¹, with s² the sum of
   * squares over the degrees of freedom.
   *
   * @param result the end of a fit or of {@code leastSquares(...).run()}
   * @throws IllegalArgumentException if the result is not one of least squares
   */
  public static Uncertainty of(Result result) {
    if (result instanceof LikelihoodFit fit) {
      return fit.uncertainty;
    }
    if (result instanceof Fit fit) {
      return fit.uncertainty;
    }
    return new Uncertainty(result, ResidualErrors.of(result));
  }

  /** The names of the parameters, in the order of the arrays. */
  public List<String> names() {
    return names;
  }

  int index(String name) {
    return ParameterFormula.index(name, names);
  }

  /**
   * The estimate of a parameter, or the value of a formula of them.
   *
   * @param formula a name, or a formula such as "log(2)/k"
   */
  public double estimate(String formula) {
    int index = names.indexOf(formula);
    return index >= 0 ? x[index] : ParameterFormula.of(formula, names, x).value();
  }

  /**
   * The standard error of a parameter, or of a formula of them by the delta method. It is infinite
   * if the data do not determine it, and NaN on a bound or if the noise cannot be estimated.
   *
   * @param formula a name, or a formula such as "log(2)/k"
   * @throws IllegalArgumentException if it names something that is no parameter
   */
  public double standardError(String formula) {
    int index = names.indexOf(formula);
    if (index >= 0) {
      return standardError(index);
    }
    ParameterFormula linear = ParameterFormula.of(formula, names, x);
    boolean held =
        linear.parameters().length > 0
            && Arrays.stream(linear.parameters()).allMatch(covariance::isOnBound);
    return held ? Double.NaN : scaled(covariance.deviation(linear.parameters(), linear.gradient()));
  }

  private double standardError(int index) {
    return scaled(covariance.deviation(index));
  }

  double scaled(double deviation) {
    return Double.isInfinite(deviation) ? deviation : noise * deviation;
  }

  /** The standard errors in the order of {@link #names()}. */
  public double[] standardErrors() {
    return byParameter(this::standardError);
  }

  /** Whether others can compensate for this parameter, or it has no effect. */
  public boolean isUndetermined(String name) {
    return Double.isInfinite(covariance.deviation(index(name)));
  }

  /** Whether the estimate lies on one of its bounds. */
  public boolean isOnBound(String name) {
    return covariance.isOnBound(index(name));
  }

  /** The correlation of two estimates; NaN if one is undetermined or on a bound. */
  public double correlation(String first, String second) {
    return covariance.correlation(index(first), index(second));
  }

  /** The correlations in the order of {@link #names()}. */
  public double[][] correlations() {
    double[][] matrix = new double[x.length][];
    Arrays.setAll(matrix, i -> byParameter(j -> covariance.correlation(i, j)));
    return matrix;
  }

  /** The covariance in the order of {@link #names()}; NaN where the correlation is. */
  public double[][] covariance() {
    double[] errors = standardErrors();
    double[][] matrix = new double[x.length][];
    Arrays.setAll(
        matrix, i -> byParameter(j -> covariance.correlation(i, j) * (errors[i] * errors[j])));
    return matrix;
  }

  private double[] byParameter(IntToDoubleFunction entry) {
    return IntStream.range(0, x.length).mapToDouble(entry).toArray();
  }

  /**
   * The estimate less and plus a multiple of its standard error: Student's t if the noise was
   * estimated, and the normal quantile if it is known. It takes no account of bounds.
   *
   * @param formula a name, or a formula such as "log(2)/k"
   * @param level the probability of covering the true value, such as 0.95
   * @throws IllegalArgumentException if a name is unknown, or the level is not between 0 and 1
   */
  public double[] confidenceInterval(String formula, double level) {
    double half = quantile(level) * standardError(formula);
    return new double[] {estimate(formula) - half, estimate(formula) + half};
  }

  /**
   * The values of a parameter at which the best fit of the others is not significantly worse. It
   * follows the model's curvature, and takes some tens of fits. An end is a bound where the profile
   * meets one, and infinite where it levels off.
   *
   * @param name the parameter
   * @param level the probability of covering the true value, such as 0.95
   * @throws IllegalArgumentException if the name is unknown, or the level is not between 0 and 1
   * @throws IllegalStateException if it finds a better fit; the message gives the point
   */
  public double[] profileInterval(String name, double level) {
    return profile.interval(x, index(name), name, standardError(index(name)), quantile(level));
  }

  /** The multiple of a standard error for a two-sided interval. */
  double quantile(double level) {
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException(
          "The level is " + level + "; give a probability between 0 and 1, such as 0.95.");
    }
    double tail = (1 - level) / 2;
    if (Double.isInfinite(degreesOfFreedom)) {
      return -new NormalDistribution().inverseCumulativeProbability(tail);
    }
    return degreesOfFreedom > 0
        ? -new TDistribution(degreesOfFreedom, 1e-13).inverseCumulativeProbability(tail)
        : Double.NaN;
  }

  /** −2 log L + 2k, where k counts the independent parameters on no bound, and some more. */
  double aic(double logLikelihood, int extra) {
    return -2 * logLikelihood + 2 * (covariance.rank() + extra);
  }

  /** −2 log L + k log n. */
  double bic(double logLikelihood, int extra, long rows) {
    return -2 * logLikelihood + Math.log((double) rows) * (covariance.rank() + extra);
  }

  /** One line for each of the first parameters. */
  @Override
  public String toString() {
    return IntStream.range(0, Math.min(MAX_SHOWN, x.length))
            .mapToObj(j -> names.get(j) + " = " + Figures.rounded(x[j], 8) + error(j))
            .collect(Collectors.joining("\n"))
        + (x.length > MAX_SHOWN ? "\nand " + (x.length - MAX_SHOWN) + " more" : "");
  }

  private String error(int index) {
    if (covariance.isOnBound(index)) {
      return ", on a bound";
    }
    double error = standardError(index);
    return Double.isInfinite(error) ? ", undetermined" : " ± " + Figures.rounded(error, 3);
  }
}

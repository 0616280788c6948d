package dev.secant.dsl;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.DataFiles;
import dev.secant.cluster.internal.FileReaders;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.dsl.internal.Covariance;
import dev.secant.dsl.internal.FitColumns;
import dev.secant.dsl.internal.FitData;
import dev.secant.dsl.internal.FitNames;
import dev.secant.dsl.internal.FitSource;
import dev.secant.dsl.internal.LikelihoodRuns;
import dev.secant.dsl.internal.PartialStarts;
import dev.secant.dsl.internal.Profile;
import dev.secant.dsl.internal.Proxies;
import dev.secant.dsl.internal.Recession;
import dev.secant.method.newton.Newton;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.likelihood.DensityKinks;
import dev.secant.problem.internal.likelihood.NegativeLogLikelihood;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.internal.Settings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import tech.tablesaw.api.Table;

/**
 * The sentence that {@code maximumLikelihood(logDensity, table)} begins. The formula's names that
 * are neither columns nor constants are its parameters, in order of appearance; a start for those
 * that {@code from} leaves out is searched for. Rows with a missing value in a column that is used
 * are left out.
 */
public final class MaximumLikelihood extends Sentence<MaximumLikelihood> {
  private static final String KINKED =
      "The log density has a kink, so the standard errors come from the outer products of the rows' gradients, not from the Hessian.";

  private final FitData data;
  private final FitSource source;
  private final Minimizer method;

  private MaximumLikelihood(FitData data, FitSource source, Minimizer method, Settings settings) {
    super(data.problem(), settings);
    this.data = data;
    this.source = source;
    this.method = method;
  }

  /** Begins the sentence. A column such as Time (s) goes in backticks. */
  public static MaximumLikelihood of(String logDensity, Table table) {
    return of(logDensity, FitColumns.of(table));
  }

  /** Begins the sentence on arrays by name, in which NaN is a missing value. */
  public static MaximumLikelihood of(String logDensity, Map<String, double[]> columns) {
    return of(logDensity, FitColumns.of(columns));
  }

  /**
   * Begins the sentence on files, which need not fit one machine. The first is read now, for the
   * names of the columns.
   */
  public static MaximumLikelihood of(String logDensity, DataFiles files) {
    MaximumLikelihood begun = FileReaders.of(files, table -> of(logDensity, table)).get(0).get();
    return new MaximumLikelihood(
        begun.data, begun.source.reading(files), begun.method, Settings.NONE);
  }

  private static MaximumLikelihood of(String logDensity, FitColumns table) {
    FitData data = FitData.of(logDensity, table);
    if (((FitProblem) data.problem()).model().formula().right().isPresent()) {
      throw new IllegalArgumentException(
          "A log density has no \"=\". Give the logarithm of one row's density or probability, as in \"log(rate) - rate*z\".");
    }
    return new MaximumLikelihood(data, FitSource.LOCAL, Newton.standard(), Settings.NONE);
  }

  /** Gives a name in the formula a fixed value, so that it is no parameter. */
  public MaximumLikelihood where(String constant, double value) {
    FitData changed = data.where(constant, value);
    Settings said = PartialStarts.carriedOver(settings(), data.problem(), changed.problem());
    return new MaximumLikelihood(changed, source, method, said);
  }

  /** Names the method, in place of Newton's. */
  public MaximumLikelihood with(Minimizer minimizer) {
    return new MaximumLikelihood(data, source, minimizer, settings());
  }

  /** Keeps the rows on a cluster, which sums over them at each step. The method runs here. */
  public MaximumLikelihood on(Cluster cluster) {
    return new MaximumLikelihood(data, source.on(SparkCluster.of(cluster)), method, settings());
  }

  /**
   * Starts at values by name. The parameters that it leaves out are searched for.
   *
   * @throws IllegalArgumentException if it names something that is no parameter, or leaves out a
   *     name that looks like a misspelt column
   */
  @Override
  public MaximumLikelihood from(Map<String, ? extends Number> start) {
    new FitNames(data).refuseColumns(start.keySet());
    double[] all = Objects.requireNonNull(super.from(start).settings().start());
    new FitNames(data).refuseMisspellings(start.keySet());
    return saying(settings().withStart(PartialStarts.only(start.keySet(), all, data.problem())));
  }

  /**
   * Runs to the first stop. By default it has converged when a Newton step would change no
   * parameter by more than 1e-6 of its size. A maximum at infinity has the status {@code
   * UNBOUNDED}.
   */
  public LikelihoodFit run() {
    if (settings().start() == null && settings().previous() == null) {
      new FitNames(data).refuseMisspellings(Set.of());
    }
    FitProblem known = (FitProblem) data.problem();
    double[] given = PartialStarts.given(settings(), known.size());
    try (LikelihoodRuns runs = new LikelihoodRuns(known, source, settings().threads())) {
      NegativeLogLikelihood copy = runs.objective();
      NegativeLogLikelihood shown = source.files() == null ? NegativeLogLikelihood.of(known) : copy;
      Settings said = settings().withDefaultStops(LikelihoodRuns.defaultStops(method));
      said = Fitting.noteLeftOut(said, shown.rows(), shown.rows().missing(), "missing values");
      // With a method or stops of the user's, every iterate is the method's own.
      boolean standard = method.equals(Newton.standard()) && settings().stops().isEmpty();
      return Proxies.run(
          shown,
          copy,
          LikelihoodRuns.searching(method, given, standard),
          PartialStarts.filled(said, given),
          result -> report(result, copy, known));
    }
  }

  private LikelihoodFit report(Result result, NegativeLogLikelihood objective, FitProblem known) {
    Bounds bounds = settings().bounds();
    double[] x = result.x();
    boolean kinked = DensityKinks.of(objective).filter(kinks -> kinks.hideCurvature(x)).isPresent();
    double[][] information = kinked ? objective.outerProducts(x) : objective.information(x);
    Result noted = Proxies.noted(result, kinked ? List.of(KINKED) : List.of(), List.of());
    Result judged = Recession.judge(noted, objective, information, bounds);
    FitSource rows = source.files() == null ? FitSource.LOCAL : source;
    int threads = settings().threads();
    Profile profile =
        new Profile(result.value(), 1, bounds, () -> new LikelihoodRuns(known, rows, threads));
    Covariance covariance = Covariance.ofInformation(information, x, bounds);
    return new LikelihoodFit(
        judged,
        new Uncertainty(known.variables(), x, covariance, 1, Double.POSITIVE_INFINITY, profile),
        objective.rows());
  }

  @Override
  protected MaximumLikelihood saying(Settings changed) {
    return new MaximumLikelihood(data, source, method, changed);
  }
}

package dev.secant.dsl;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.internal.ShardedSum;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.dsl.internal.Minimizers;
import dev.secant.dsl.internal.Proxies;
import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.method.internal.search.Multistart;
import dev.secant.method.partitioned.Partitioned;
import dev.secant.method.partitioned.SparseQuasiNewton;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.run.Method;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.internal.Settings;
import org.jspecify.annotations.Nullable;

/** The sentence that {@code minimize(objective)} begins. */
public final class Minimization extends Sentence<Minimization> {
  private final Objective objective;
  private final @Nullable Minimizer method;
  private final @Nullable SparkCluster site;

  /** The local runs of a multistart, or 0 for none. */
  private final int starts;

  private Minimization(
      Objective objective,
      @Nullable Minimizer method,
      @Nullable SparkCluster site,
      int starts,
      Settings settings) {
    super(objective, settings);
    this.objective = objective;
    this.method = method;
    this.site = site;
    this.starts = starts;
  }

  /**
   * Begins the sentence.
   *
   * @param objective the function to minimise
   */
  public static Minimization of(Objective objective) {
    return new Minimization(objective, null, null, 0, Settings.NONE);
  }

  /**
   * Names the method. Without this, one is chosen from the problem's structure.
   *
   * @param minimizer the algorithm with its options
   */
  public Minimization with(Minimizer minimizer) {
    return new Minimization(objective, minimizer, site, starts, settings());
  }

  /**
   * Keeps the uses of a sum on a cluster, which computes each value and gradient. The method runs
   * on this machine, and is L-BFGS unless one is named. Any other objective is refused.
   *
   * @param cluster a cluster from {@code spark(...)}
   */
  public Minimization on(Cluster cluster) {
    ShardedSum.requireSum(objective);
    return new Minimization(objective, method, SparkCluster.of(cluster), starts, settings());
  }

  /** As {@link #multistart(int)}, with 20 local runs and 10 more for each variable, up to 200. */
  public Minimization multistart() {
    return multistart(20 + 10 * Math.min(18, objective.size()));
  }

  /**
   * Searches the bounds for the lowest of several minima. The method runs from the start, and from
   * points drawn with a fixed seed; the result is the best of these runs, and its notes tell of the
   * other minima. No finite search proves a minimum global. The search gets half of any budget of
   * evaluations or time.
   *
   * @param count the number of local runs
   * @throws IllegalArgumentException if the count is not positive, or from {@link #run()} unless
   *     every variable has finite bounds
   */
  public Minimization multistart(int count) {
    return new Minimization(
        objective, method, site, Points.requirePositive("count", count), settings());
  }

  private Method<Objective> started(Method<Objective> local) {
    return starts == 0 ? local : Multistart.of(objective, local, settings().bounds(), starts);
  }

  /**
   * Runs to the first stop. By default it has converged when a Newton step would change no variable
   * by more than 1e-6 of its size.
   *
   * @throws IllegalArgumentException if the method cannot honour an option or a stop, the run does
   *     not fit in memory, or the checkpoint is from another run
   * @throws dev.secant.run.SolveException if your own code throws; it holds the cause
   */
  public Result run() {
    Result previous = settings().previous();
    if (starts > 0 && previous != null) {
      return from(previous.x()).run(); // A continued run would skip the search.
    }
    return site == null
        ? Minimizers.run(objective, method, settings(), this::started)
        : runOn(site);
  }

  private Result runOn(SparkCluster cluster) {
    if (method instanceof Partitioned || method instanceof SparseQuasiNewton) {
      throw new IllegalArgumentException(
          method.name()
              + " cannot honour on(...), since it needs the elements on this machine. Use a method"
              + " that needs only gradients, such as lbfgs().");
    }
    Minimizer chosen = method == null ? Lbfgs.standard() : method;
    Settings said = settings().withDefaultStops(DefaultStops.minimization());
    if (method == null) {
      said =
          said.withNote("Chose " + chosen.name() + " because a cluster sends back only gradients.");
    }
    try (ShardedSum sum = ShardedSum.of(objective, cluster)) {
      sum.load();
      return Proxies.run(objective, sum, started(chosen), said, result -> result);
    }
  }

  @Override
  protected Minimization saying(Settings changed) {
    return new Minimization(objective, method, site, starts, changed);
  }
}

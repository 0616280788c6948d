package dev.secant.dsl;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.internal.ShardedSum;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.dsl.internal.Minimizers;
import dev.secant.dsl.internal.Proxies;
import dev.secant.method.partitioned.Partitioned;
import dev.secant.method.partitioned.SparseQuasiNewton;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import org.jspecify.annotations.Nullable;

/** The sentence that {@code minimize(objective)} begins. */
public final class Minimization extends Sentence<Minimization> {
  private final Objective objective;
  private final @Nullable Minimizer method;
  private final @Nullable SparkCluster site;

  private Minimization(
      Objective objective,
      @Nullable Minimizer method,
      @Nullable SparkCluster site,
      Settings settings) {
    super(objective, settings);
    this.objective = objective;
    this.method = method;
    this.site = site;
  }

  /** Begins the sentence. */
  public static Minimization of(Objective objective) {
    return new Minimization(objective, null, null, Settings.NONE);
  }

  /** Names the method. Without this, one is chosen from the problem's structure. */
  public Minimization with(Minimizer minimizer) {
    return new Minimization(objective, minimizer, site, settings());
  }

  /**
   * Keeps the uses of a sum on a cluster, which computes each value and gradient. The method runs
   * on this machine, and is L-BFGS unless one is named. Any other objective is refused.
   */
  public Minimization on(Cluster cluster) {
    ShardedSum.requireSum(objective);
    return new Minimization(objective, method, SparkCluster.of(cluster), settings());
  }

  /** Runs to the first stop, by default relativeGradient(1e-8) or iterations(100000). */
  public Result run() {
    return site == null ? Minimizers.run(objective, method, settings()) : runOn(site);
  }

  private Result runOn(SparkCluster cluster) {
    if (method instanceof Partitioned || method instanceof SparseQuasiNewton) {
      throw new IllegalArgumentException(
          method.name()
              + " cannot honour on(...), since it needs the elements on this machine. Use a method"
              + " that needs only gradients, such as lbfgs().");
    }
    Minimizer chosen = method == null ? Lbfgs.standard() : method;
    Settings said = settings().withDefaultStops(Rules.minimizationDefaults());
    if (method == null) {
      said =
          said.withNote("Chose " + chosen.name() + " because a cluster sends back only gradients.");
    }
    try (ShardedSum sum = ShardedSum.of(objective, cluster)) {
      sum.load();
      return Proxies.run(objective, sum, chosen, said, result -> result);
    }
  }

  @Override
  protected Minimization saying(Settings changed) {
    return new Minimization(objective, method, site, changed);
  }
}

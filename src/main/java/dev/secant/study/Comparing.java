package dev.secant.study;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.dsl.EquationSolving;
import dev.secant.dsl.Sentence;
import dev.secant.dsl.internal.LinearSolvers;
import dev.secant.dsl.internal.Minimizers;
import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.problem.LinearSystem;
import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import dev.secant.run.LinearSolver;
import dev.secant.run.Method;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Settings;
import dev.secant.study.internal.RemoteRuns;
import dev.secant.study.internal.RemoteRuns.Attempt;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sentence that {@code compare(problem)} begins: several methods, one start and one end. */
public final class Comparing extends Sentence<Comparing> {
  private static final Settings UNSAID = Settings.NONE.withRole(Settings.Role.COMPARED);

  private final Problem problem;
  private final List<Attempt> runs;
  private final @Nullable SparkCluster site;

  /** Runs a method on a problem of its kind, with that kind's default stops. */
  private interface Verb<P, M> extends Serializable {
    Result run(P problem, M method, Settings settings);
  }

  private Comparing(
      Problem problem, List<Attempt> runs, @Nullable SparkCluster site, Settings settings) {
    super(problem, settings);
    this.problem = problem;
    this.runs = runs;
    this.site = site;
  }

  /** Begins a comparison of minimisers. */
  public static Comparing of(Objective objective) {
    return new Comparing(objective, List.of(), null, UNSAID);
  }

  /** Begins a comparison of linear solvers. */
  public static Comparing of(LinearSystem system) {
    return new Comparing(system, List.of(), null, UNSAID);
  }

  /** Begins a comparison of equation solvers. There must be as many equations as unknowns. */
  public static Comparing of(VectorFunction equations) {
    EquationSolving.of(equations); // It refuses what solve(...) refuses.
    return new Comparing(equations, List.of(), null, UNSAID);
  }

  /** Names the methods to compare on an objective. */
  public Comparing with(Minimizer... minimizers) {
    return with(Objective.class, "objectives", Minimizers::run, List.of(minimizers));
  }

  /** As {@link #with(Minimizer...)}, for a list. */
  public Comparing with(List<? extends Minimizer> minimizers) {
    return with(minimizers.toArray(Minimizer[]::new));
  }

  /** Names the methods to compare on a linear system. */
  public Comparing with(LinearSolver... solvers) {
    return with(LinearSystem.class, "linear systems", LinearSolvers::run, List.of(solvers));
  }

  /** Names the methods to compare on equations. */
  public Comparing with(EquationSolver... solvers) {
    Verb<VectorFunction, EquationSolver> solve =
        (equations, solver, said) ->
            Driver.run(equations, solver, said.withDefaultStops(DefaultStops.equations()));
    return with(VectorFunction.class, "equations", solve, List.of(solvers));
  }

  private <P extends Problem, M extends Method<P>> Comparing with(
      Class<P> kind, String plural, Verb<P, M> verb, List<M> methods) {
    List<Attempt> named = new ArrayList<>();
    for (M method : methods) {
      if (!kind.isInstance(problem)) {
        throw new IllegalArgumentException(
            "%s is for %s, and %s is another kind of problem. Name methods of its kind."
                .formatted(method.name(), plural, problem.name()));
      }
      P posed = kind.cast(problem);
      named.add(settings -> verb.run(posed, method, settings));
    }
    return new Comparing(problem, named, site, settings());
  }

  /** Runs each method as one task of a cluster, so that their times depend on its machines. */
  public Comparing on(Cluster cluster) {
    SparkCluster chosen =
        SparkCluster.of(cluster).requireNoPartitions("A comparison has one task for each method");
    return new Comparing(problem, runs, chosen, settings());
  }

  /** Runs the methods; on this machine one after another, so that their times are comparable. */
  public Comparison run() {
    if (runs.isEmpty()) {
      throw new IllegalArgumentException("Name the methods to compare: add .with(lbfgs(), ...).");
    }
    if (settings().checkpoint() != null) {
      throw new IllegalArgumentException(
          "A comparison cannot honour checkpoint(...). A sweep saves each finished run.");
    }
    if (site != null) {
      return Comparison.of(RemoteRuns.of(site, problem, runs, settings()));
    }
    List<Result> results = new ArrayList<>();
    for (Attempt run : runs) {
      Result result = run.apply(settings());
      results.add(result);
      if (result.status() == Status.INTERRUPTED) {
        break;
      }
    }
    return Comparison.of(results);
  }

  @Override
  protected Comparing saying(Settings changed) {
    return new Comparing(problem, runs, site, changed);
  }
}

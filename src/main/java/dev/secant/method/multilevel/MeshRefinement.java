package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.method.multilevel.internal.Levels;
import dev.secant.method.multilevel.internal.refinement.NestedIteration;
import dev.secant.method.multilevel.internal.refinement.RefiningStepper;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import dev.secant.run.internal.Rules;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Any method, on each level of a problem's {@link Hierarchy} in turn. A level starts from the
 * interpolated solution of the one below and, with partitioned updates, from its element matrices
 * (A. Griewank and Ph. L. Toint, <i>Partitioned variable metric updates for large structured
 * optimization problems</i>, 1982, Section 5).
 *
 * <p>The coarse levels together are the run's first iteration, and its detail {@link CoarseLevels}
 * holds their results. The run's counts and budgets cover the finest level only, except for its
 * seconds and {@link Work#ELEMENT_EVALUATIONS}. A start that is better than the coarse levels'
 * answer is kept.
 */
public final class MeshRefinement implements Minimizer {
  private static final int MAX_LEVEL_ITERATIONS = 400;

  /** Makes the test that ends a level, from that level's problem. */
  @FunctionalInterface
  public interface LevelStop extends Function<Objective, Stop>, Serializable {}

  private record Until(String name, LevelStop stop) implements Serializable {
    Until(Stop stop) {
      this(stop.toString(), level -> stop);
    }
  }

  private final Minimizer method;
  private final Until until;
  private final boolean linear;
  private final boolean fresh;
  private final String name;

  private MeshRefinement(
      Minimizer method, Until until, boolean linear, boolean fresh, String name) {
    this.method = method;
    this.until = until;
    this.linear = linear;
    this.fresh = fresh;
    this.name = name;
  }

  /**
   * Mesh refinement with this method on every level.
   *
   * @param method the minimiser for each level
   * @throws IllegalArgumentException if the method is itself a mesh refinement
   */
  public static MeshRefinement of(Minimizer method) {
    if (method instanceof MeshRefinement) {
      throw new IllegalArgumentException(method.name() + " refines already; use it as it is.");
    }
    return new MeshRefinement(
        method,
        new Until(NestedIteration.DEFAULT_LEVEL_STOP),
        false,
        false,
        method.name() + ", refined");
  }

  /**
   * Ends each coarse level at this stop, or after 400 iterations. The default is {@code
   * relativeGradient(0.01)}.
   */
  public MeshRefinement eachLevelUntil(Stop stop) {
    return new MeshRefinement(method, new Until(stop), linear, fresh, name);
  }

  /**
   * Ends each coarse level at a stop made for its problem, or after 400 iterations. The description
   * stands for the stop in {@code toString()}.
   */
  public MeshRefinement eachLevelUntil(String description, LevelStop stop) {
    return new MeshRefinement(method, new Until(description, stop), linear, fresh, name);
  }

  /** Interpolates a grid's solutions linearly, and not by cubics. */
  public MeshRefinement linear() {
    return new MeshRefinement(method, until, true, fresh, name);
  }

  /** Starts partitioned updates from their initial matrices on each level. */
  public MeshRefinement freshMatrices() {
    return new MeshRefinement(method, until, linear, true, name);
  }

  /** This method under another name in tables and plots. */
  public MeshRefinement named(String name) {
    return new MeshRefinement(method, until, linear, fresh, name);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean supportsBounds() {
    return method.supportsBounds();
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Hierarchy hierarchy = Levels.require(run.problem(), "meshRefinement(...)");
    Levels.requireProblems(hierarchy, "meshRefinement(...)");
    IntFunction<List<Stop>> stops =
        level ->
            List.of(
                until.stop.apply(hierarchy.problem(level).orElseThrow()),
                Rules.iterations(MAX_LEVEL_ITERATIONS));
    NestedIteration.CoarseSolves plan =
        new NestedIteration.CoarseSolves(
            (on, level) -> method.start(on),
            stops,
            linear,
            !fresh,
            results -> run.attach(new CoarseLevels(results)));
    return new RefiningStepper(run, hierarchy, plan);
  }

  @Override
  public String toString() {
    return "meshRefinement(%s).eachLevelUntil(%s)".formatted(method, until.name)
        + (linear ? ".linear()" : "")
        + (fresh ? ".freshMatrices()" : "");
  }
}

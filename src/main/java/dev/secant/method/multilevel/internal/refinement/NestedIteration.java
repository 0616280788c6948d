package dev.secant.method.multilevel.internal.refinement;

import dev.secant.grid.Hierarchy;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The coarse levels of one run, each solved in turn from the solution of the one below. */
public final class NestedIteration {
  /** The tolerance of a level that only provides the starting point of the next. */
  public static final Stop DEFAULT_LEVEL_STOP = Rules.relativeGradient(0.01);

  /** Starts a method on a level. */
  public interface Starter {
    Stepper start(Run<Objective> run, int level);
  }

  /**
   * The settings of a nested iteration.
   *
   * @param stops the test and the budget that end a level
   * @param linear whether solutions are interpolated linearly, and not by cubics
   * @param inherits whether a level starts from the element matrices of the one below
   * @param report takes the results of the coarse levels; without it they are not kept
   */
  public record CoarseSolves(
      Starter starter,
      IntFunction<List<Stop>> stops,
      boolean linear,
      boolean inherits,
      @Nullable Consumer<List<Result>> report) {
    public CoarseSolves(Starter starter, IntFunction<List<Stop>> stops) {
      this(starter, stops, false, false, null);
    }
  }

  private final Run<Objective> run;
  private final Hierarchy hierarchy;
  private final CoarseSolves plan;

  /** The method on the level solved last, if it has element matrices to pass on. */
  private @Nullable ModelStepper parent;

  NestedIteration(Run<Objective> run, Hierarchy hierarchy, CoarseSolves plan) {
    this.run = run;
    this.hierarchy = hierarchy;
    this.plan = plan;
  }

  /** The coarse levels' solution from x, interpolated to the finest level, unless they fail. */
  Optional<double[]> from(double[] x) {
    CoarseStart start = new CoarseStart(hierarchy, x, run.bounds().orElse(null));
    List<Result> results = new ArrayList<>();
    double[] point = null;
    for (int level = start.lowestLevel(); level < hierarchy.levels() - 1; level++) {
      Objective problem = hierarchy.problem(level).orElseThrow();
      double[] own = start.point(level);
      if (point == null || (start.isInformative() && problem.value(own) < problem.value(point))) {
        point = own;
      }
      Result result = solve(level, problem, point, start.bounds(level));
      if (plan.report != null) {
        results.add(result);
      }
      // A coarse level may have no minimum although the finest has one; it is then skipped.
      if (result.status() == Status.UNBOUNDED || result.status() == Status.NOT_FINITE) {
        point = null;
        parent = null;
      } else {
        point = start.project(level + 1, refine(level + 1, result.x()));
      }
    }
    if (plan.report != null) {
      plan.report.accept(results);
    }
    return Optional.ofNullable(point);
  }

  /** Initialises the element matrices of a level's method from those of the level below. */
  void inheritMatrices(Stepper finer) {
    if (plan.inherits && finer instanceof ModelStepper child) {
      if (parent != null) {
        child.inherit(parent);
      }
      parent = child;
    }
  }

  private Result solve(int level, Objective problem, double[] from, Optional<Bounds> bounds) {
    Settings settings =
        Settings.NONE
            .withStart(from)
            .withStops(plan.stops.apply(level))
            .withRole(Settings.Role.BACKGROUND);
    run.poll();
    Result result =
        Driver.run(problem, new OnLevel(level), bounds.map(settings::withBounds).orElse(settings));
    run.poll();
    return result;
  }

  private double[] refine(int level, double[] coarse) {
    return plan.linear ? hierarchy.refineLinearly(level, coarse) : hierarchy.refine(level, coarse);
  }

  /** The method of one coarse level, whose run ends when the outer one does. */
  private final class OnLevel implements Minimizer {
    private final int level;

    OnLevel(int level) {
      this.level = level;
    }

    @Override
    public String name() {
      return "level " + level;
    }

    @Override
    public boolean supportsBounds() {
      return true;
    }

    @Override
    public Stepper start(Run<Objective> coarse) {
      Stepper stepper = plan.starter.start(new Inner(coarse), level);
      inheritMatrices(stepper);
      return stepper;
    }
  }

  /** Of all kinds of work, only evaluations of elements mean the same on every level. */
  private final class Inner extends ForwardingRun {
    Inner(Run<Objective> coarse) {
      super(coarse);
    }

    @Override
    public double evaluate(Objective objective, double[] x, double[] gradient) {
      run.poll();
      return super.evaluate(objective, x, gradient);
    }

    @Override
    public void count(Work work, long amount) {
      run.count(Work.ELEMENT_EVALUATIONS, work == Work.ELEMENT_EVALUATIONS ? amount : 0);
      super.count(work, amount);
    }

    @Override
    public void poll() {
      run.poll();
    }
  }
}

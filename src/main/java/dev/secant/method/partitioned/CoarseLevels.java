package dev.secant.method.partitioned;

import dev.secant.grid.Hierarchy;
import dev.secant.method.partitioned.ElementRefinement.Level;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The climb of a {@link ElementRefinement} in one run. It is the method of each coarse level. */
final class CoarseLevels implements Minimizer {
  private static final int MOST_ITERATIONS = 200;

  private final Run<Objective> run;
  private final Options options;
  private final ElementRefinement refinement;
  private final Hierarchy hierarchy;

  /** The model of the level solved last. */
  private @Nullable Model model;

  private CoarseLevels(Run<Objective> run, Options options, ElementRefinement refinement) {
    this.run = run;
    this.options = options.with(coarse -> coarse.refinement = null);
    this.refinement = refinement;
    hierarchy = hierarchy(run.problem());
  }

  /** The hierarchy that refinement needs. */
  static Hierarchy hierarchy(Objective problem) {
    return problem
        .structure(Hierarchy.class)
        .filter(levels -> levels.problem(0).isPresent())
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "refined() needs the problem on coarser levels, and "
                        + problem.name()
                        + " has none. Build it on a grid, or give it a hierarchy withProblems."));
  }

  /** Solves the coarse levels, and moves the finest to their answer if that is lower. */
  static boolean solve(
      Run<Objective> run, Options options, ElementRefinement refinement, ModelStepper finest) {
    CoarseLevels levels = new CoarseLevels(run, options, refinement);
    if (levels.hierarchy.levels() == 1) {
      return false;
    }
    if (!finest.jumpTo(levels.climb(finest.x()))) {
      run.note("The start was better than the answer of the coarse levels, and was kept.");
      return false;
    }
    levels.handOver(finest.model);
    return true;
  }

  @Override
  public String name() {
    return options.name;
  }

  @Override
  public boolean supportsBounds() {
    return true;
  }

  @Override
  public Stepper start(Run<Objective> level) {
    Run<Objective> relayed = new RelayedRun(level, level.problem(), this::tell);
    Model finer = Partitioned.model(relayed, options);
    handOver(finer);
    model = finer;
    return new ModelStepper(relayed, finer, options);
  }

  /** Only element evaluations mean the same on every level. */
  private void tell(Work work, long amount) {
    run.count(Work.ELEMENT_EVALUATIONS, work == Work.ELEMENT_EVALUATIONS ? amount : 0);
  }

  private void handOver(Model finer) {
    if (refinement.carriesMatrices
        && model instanceof SecantModel parent
        && finer instanceof SecantModel child
        && parent.hasScale()
        && !child.inherit(parent)) {
      run.note("These levels do not say how their elements descend, so each began afresh.");
    }
  }

  private double[] climb(double[] start) {
    int finest = hierarchy.levels() - 1;
    double[] x = coarsened(start, 0);
    List<Level> report = new ArrayList<>();
    for (int level = 0; level < finest; level++) {
      Objective problem = hierarchy.problem(level).orElseThrow();
      Settings settings =
          Settings.NONE
              .withStart(x)
              .withStops(
                  List.of(refinement.stop.apply(problem), Rules.iterations(MOST_ITERATIONS)));
      if (run.bounds().isPresent()) {
        settings = settings.withBounds(coarsened(run.bounds().get(), level));
      }
      run.poll();
      Result result = Driver.run(problem, this, settings);
      run.poll();
      long elements = result.count(Work.ELEMENT_EVALUATIONS);
      report.add(
          new Level(
              problem.size(), result.iterations(), result.evaluations(), elements, result.value()));
      x = refined(level + 1, result.status() == Status.UNBOUNDED ? x : result.x());
    }
    run.attach(new ElementRefinement.Report(report));
    return run.bounds().isPresent() ? run.bounds().get().nearest(x) : x;
  }

  private double[] refined(int level, double[] coarse) {
    return refinement.linear
        ? hierarchy.refineLinearly(level, coarse)
        : hierarchy.refine(level, coarse);
  }

  private double[] coarsened(double[] fine, int level) {
    double[] x = fine;
    for (int from = hierarchy.levels() - 1; from > level; from--) {
      x = hierarchy.coarsen(from, x);
    }
    return x;
  }

  /** A coarse node takes the bounds at its place, and is open where a neighbour there is. */
  private Bounds coarsened(Bounds box, int level) {
    double[] lower = side(box::lower, level, -1);
    double[] upper = side(box::upper, level, 1);
    for (int i = 0; i < lower.length; i++) {
      upper[i] = Math.max(lower[i], upper[i]);
    }
    return Bounds.of(lower, upper);
  }

  private double[] side(IntToDoubleFunction bound, int level, double sign) {
    double far = 1e200;
    double[] fine =
        IntStream.range(0, run.problem().size())
            .mapToDouble(i -> Math.max(-far, Math.min(far, bound.applyAsDouble(i))))
            .toArray();
    double[] coarse = coarsened(fine, level);
    for (int i = 0; i < coarse.length; i++) {
      coarse[i] = Math.abs(coarse[i]) > 1e100 ? sign * Double.POSITIVE_INFINITY : coarse[i];
    }
    return coarse;
  }
}

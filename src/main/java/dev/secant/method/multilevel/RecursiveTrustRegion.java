package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.method.multilevel.internal.Levels;
import dev.secant.method.multilevel.internal.recursive.CoarsestStep;
import dev.secant.method.multilevel.internal.recursive.LevelVisits;
import dev.secant.method.multilevel.internal.recursive.RecursiveOptions;
import dev.secant.method.multilevel.internal.recursive.RecursiveStepper;
import dev.secant.method.multilevel.internal.refinement.NestedIteration;
import dev.secant.method.multilevel.internal.refinement.RefiningStepper;
import dev.secant.method.step.internal.globalization.Tolerance;
import dev.secant.method.step.internal.subproblem.MoreSorensen;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.Rules;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The recursive multilevel trust-region method. Each level alternates Gauss-Seidel smoothing with
 * steps that minimise a model on the level below, by the same method; the coarsest takes exact
 * steps. A level's norm is the length of its step once prolonged to the top. The result has the
 * detail {@link LevelPath}.
 *
 * <p>It keeps sparse matrices, sweeps on one core and takes no bounds: {@link Multilevel} is the
 * fast method.
 *
 * <p>S. Gratton, A. Sartenaer and Ph. L. Toint, <i>Recursive trust-region methods for multiscale
 * nonlinear optimization</i>, 2008.
 */
public final class RecursiveTrustRegion implements Minimizer {
  private static final RecursiveTrustRegion STANDARD =
      new RecursiveTrustRegion(new RecursiveOptions());
  private static final int MAX_COARSE_ITERATIONS = 400;

  private final RecursiveOptions options;

  private RecursiveTrustRegion(RecursiveOptions options) {
    this.options = options;
  }

  /** V-cycles on Galerkin models PᵀHP, with two sweeps a step and a full multigrid start. */
  public static RecursiveTrustRegion standard() {
    return STANDARD;
  }

  /**
   * Takes the coarse problem as the coarse model, with a linear term that gives it the restricted
   * gradient: f_H(y) + (Pᵀg − ∇f_H(y₀))ᵀ(y − y₀).
   */
  public RecursiveTrustRegion firstOrderModel() {
    return with(next -> next.firstOrder = true);
  }

  /** W-cycles: each level below the top recurses twice before it returns. */
  public RecursiveTrustRegion wCycles() {
    return with(next -> next.recursions = 2);
  }

  /**
   * Sets the number of sweeps in a smoothing step, at least 1; 2 by default.
   *
   * @throws IllegalArgumentException if the count is below 1
   */
  public RecursiveTrustRegion sweeps(int count) {
    if (count < 1) {
      throw new IllegalArgumentException(
          "A smoothing step takes at least 1 sweep, not " + count + ".");
    }
    return with(next -> next.sweeps = count);
  }

  /** Sweeps that solve whole grid lines, along each axis in turn, for anisotropic problems. */
  public RecursiveTrustRegion lineSmoother() {
    return with(next -> next.lines = true);
  }

  /** Cubic prolongation of steps, for problems of fourth order. */
  public RecursiveTrustRegion cubic() {
    return with(next -> next.cubic = true);
  }

  /**
   * Recurses only where the restricted gradient keeps a fraction κ, from 0 to 1, of the gradient's
   * norm: ‖Pᵀg‖ ≥ κ 2^(d/2) ‖g‖ in d dimensions. The default is 0.1.
   *
   * @throws IllegalArgumentException if κ is outside [0, 1]
   */
  public RecursiveTrustRegion recursionTest(double kappa) {
    if (!(kappa >= 0 && kappa <= 1)) {
      throw new IllegalArgumentException(
          "The recursion test takes κ from 0 to 1, not " + kappa + ".");
    }
    return with(next -> next.kappa = kappa);
  }

  /**
   * Whether to begin by solving the coarser problems, where there are any, each to the run's
   * tolerance scaled to its cells; true by default.
   */
  public RecursiveTrustRegion meshRefinement(boolean on) {
    return with(next -> next.refines = on);
  }

  /** This method under another name in tables and plots. */
  public RecursiveTrustRegion named(String name) {
    return with(next -> next.name = name);
  }

  @Override
  public String name() {
    return options.name != null
        ? options.name
        : "RMTR"
            + (options.firstOrder ? ", first-order model" : "")
            + (options.recursions > 1 ? ", W-cycles" : "")
            + (options.lines ? ", lines" : "")
            + (options.cubic ? ", cubic" : "")
            + (options.refines ? "" : ", no refinement");
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Hierarchy given = Levels.require(run.problem(), "recursiveTrustRegion()");
    if (!CoarsestStep.appliesTo(given)) {
      MoreSorensen.requireSmall(given.size(0), "Give the hierarchy coarser levels.");
    }
    if (options.firstOrder) {
      Levels.requireProblems(given, "firstOrderModel()");
    }
    if ((options.lines || options.cubic) && given.grid(0).isEmpty()) {
      throw new IllegalArgumentException(
          (options.lines ? "lineSmoother()" : "cubic()") + " needs the hierarchy of a grid.");
    }
    Hierarchy hierarchy = options.cubic ? given.cubic() : given;
    LevelVisits visits = new LevelVisits(given.levels());
    run.attach(
        new LevelPath(IntStream.range(0, given.levels()).map(given::size).toArray(), visits));
    NestedIteration.Starter starter =
        (on, level) -> new RecursiveStepper(on, hierarchy, level, options, visits);
    return options.refines
        ? new RefiningStepper(
            run,
            hierarchy,
            new NestedIteration.CoarseSolves(starter, level -> stops(run, hierarchy, level)))
        : starter.start(run, hierarchy.levels() - 1);
  }

  @Override
  public String toString() {
    return "recursiveTrustRegion()"
        + (options.firstOrder ? ".firstOrderModel()" : "")
        + (options.recursions > 1 ? ".wCycles()" : "")
        + (options.lines ? ".lineSmoother()" : "")
        + (options.cubic ? ".cubic()" : "")
        + ".sweeps(%s).recursionTest(%s)".formatted(options.sweeps, Figures.exact(options.kappa))
        + (options.refines ? "" : ".meshRefinement(false)");
  }

  /** The run's tolerance scaled to the cells of a coarse level, if it has one that scales. */
  private static List<Stop> stops(Run<Objective> run, Hierarchy levels, int level) {
    Tolerance scaled =
        Tolerance.of(run).coarser(Levels.volumes(levels, level, levels.levels() - 1));
    Stop test =
        scaled.maximum() ? Rules.maxGradient(scaled.limit()) : Rules.gradientNorm(scaled.limit());
    return List.of(
        scaled.limit() > 0 ? test : NestedIteration.DEFAULT_LEVEL_STOP,
        Rules.iterations(MAX_COARSE_ITERATIONS));
  }

  private RecursiveTrustRegion with(Consumer<RecursiveOptions> change) {
    return new RecursiveTrustRegion(options.with(change));
  }
}

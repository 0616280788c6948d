package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.method.step.internal.MoreSorensen;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The recursive multilevel trust-region method of Gratton, Sartenaer and Toint. Each level
 * alternates Gauss-Seidel smoothing with steps that minimise a model on the level below, by the
 * same method; the coarsest takes exact steps. A level's norm is the length of its step once
 * prolonged to the top. It keeps sparse matrices and sweeps on one core: {@link Multilevel} is the
 * fast method.
 */
public final class RecursiveTrustRegion implements Minimizer {
  private static final RecursiveTrustRegion STANDARD =
      new RecursiveTrustRegion(new Settings(false, 1, 2, false, false, 0.1, true));

  record Settings(
      boolean firstOrder,
      int recursions,
      int sweeps,
      boolean lines,
      boolean cubic,
      double kappa,
      boolean coarseStart)
      implements Serializable {}

  private final Settings s;

  private RecursiveTrustRegion(Settings settings) {
    s = settings;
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
    return new RecursiveTrustRegion(
        new Settings(true, s.recursions, s.sweeps, s.lines, s.cubic, s.kappa, s.coarseStart));
  }

  /** W-cycles: each level below the top recurses twice before it returns. */
  public RecursiveTrustRegion wCycles() {
    return new RecursiveTrustRegion(
        new Settings(s.firstOrder, 2, s.sweeps, s.lines, s.cubic, s.kappa, s.coarseStart));
  }

  /** So many sweeps in a smoothing step. */
  public RecursiveTrustRegion sweeps(int count) {
    if (count < 1) {
      throw new IllegalArgumentException(
          "A smoothing step takes at least 1 sweep, not " + count + ".");
    }
    return new RecursiveTrustRegion(
        new Settings(s.firstOrder, s.recursions, count, s.lines, s.cubic, s.kappa, s.coarseStart));
  }

  /** Sweeps that solve whole grid lines, along each axis in turn, for anisotropic problems. */
  public RecursiveTrustRegion lineSmoother() {
    return new RecursiveTrustRegion(
        new Settings(s.firstOrder, s.recursions, s.sweeps, true, s.cubic, s.kappa, s.coarseStart));
  }

  /** Cubic prolongation of steps, for problems of fourth order. */
  public RecursiveTrustRegion cubic() {
    return new RecursiveTrustRegion(
        new Settings(s.firstOrder, s.recursions, s.sweeps, s.lines, true, s.kappa, s.coarseStart));
  }

  /** Recurses only where the level below sees this share κ of the gradient. The default is 0.1. */
  public RecursiveTrustRegion recursionTest(double kappa) {
    if (!(kappa >= 0 && kappa <= 1)) {
      throw new IllegalArgumentException(
          "The recursion test takes κ from 0 to 1, not " + kappa + ".");
    }
    return new RecursiveTrustRegion(
        new Settings(s.firstOrder, s.recursions, s.sweeps, s.lines, s.cubic, kappa, s.coarseStart));
  }

  /** Whether to begin by solving the coarser problems, where there are any. The default is true. */
  public RecursiveTrustRegion coarseStart(boolean on) {
    return new RecursiveTrustRegion(
        new Settings(s.firstOrder, s.recursions, s.sweeps, s.lines, s.cubic, s.kappa, on));
  }

  @Override
  public String name() {
    return "RMTR"
        + (s.firstOrder ? ", first-order model" : "")
        + (s.recursions > 1 ? ", W-cycles" : "")
        + (s.lines ? ", lines" : "")
        + (s.cubic ? ", cubic" : "");
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Hierarchy given = CoarseStart.hierarchyOf(run, "recursiveTrustRegion()");
    MoreSorensen.requireSmall(given.size(0));
    if (s.firstOrder && given.problem(0).isEmpty()) {
      throw new IllegalArgumentException(
          "firstOrderModel() needs a problem on every level; give them with withProblems(...).");
    }
    if ((s.lines || s.cubic) && given.grid(0).isEmpty()) {
      throw new IllegalArgumentException(
          (s.lines ? "lineSmoother()" : "cubic()") + " needs the hierarchy of a grid.");
    }
    Hierarchy hierarchy = s.cubic ? given.cubic() : given;
    LevelPath path = new LevelPath(IntStream.range(0, given.levels()).map(given::size).toArray());
    run.attach(path);
    RefiningStepper.Starter starter =
        (on, level) -> new RecursiveStepper(on, hierarchy, level, s, path);
    return s.coarseStart
        ? new RefiningStepper(run, hierarchy, starter)
        : starter.start(run, hierarchy.levels() - 1);
  }

  @Override
  public String toString() {
    return "recursiveTrustRegion()"
        + (s.firstOrder ? ".firstOrderModel()" : "")
        + (s.recursions > 1 ? ".wCycles()" : "")
        + (s.lines ? ".lineSmoother()" : "")
        + (s.cubic ? ".cubic()" : "")
        + ".sweeps(%s).recursionTest(%s).coarseStart(%s)"
            .formatted(s.sweeps, s.kappa, s.coarseStart);
  }
}

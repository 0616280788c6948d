package dev.secant.papers.gratton;

import dev.secant.grid.Grid;
import dev.secant.grid.Hierarchy;
import dev.secant.method.multilevel.MeshRefinement;
import dev.secant.method.multilevel.RecursiveTrustRegion;
import dev.secant.method.newton.Newton;
import dev.secant.method.step.TrustRegionStep;
import dev.secant.papers.gratton.internal.BoundaryControl;
import dev.secant.papers.gratton.internal.Deblurring;
import dev.secant.papers.gratton.internal.Elliptic;
import dev.secant.problem.Objective;
import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The multilevel problems and methods of S. Gratton's slides on optimization methods for
 * variational data assimilation (2006). The slides give no parameters and little data; what is not
 * theirs is marked as chosen.
 *
 * <p>A problem takes its number of intervals along each axis, and has a hierarchy down to 8 of them
 * (4 in three dimensions). Every objective carries the weight hᵈ of a cell. A is the five-point or
 * seven-point −Δ with zero boundary values.
 */
public final class GrattonMultilevel {
  /**
   * The recursive multilevel trust region: V-cycles, Galerkin models, two sweeps a step. The
   * slides' own coarse model is {@code RMTR.firstOrderModel()}.
   */
  public static final RecursiveTrustRegion RMTR = RecursiveTrustRegion.standard();

  /** The baseline: a Steihaug-Toint trust-region method on each grid in turn. */
  public static final MeshRefinement MESH_REFINEMENT =
      MeshRefinement.of(Newton.standard().step(TrustRegionStep.steihaugToint()))
          .eachLevelUntil("‖g‖∞ ≤ 1e-4 hᵈ", GrattonMultilevel::tolerance)
          .named("mesh refinement");

  private static final String AREA = "sqrt(1 + ux^2 + uy^2)";

  private GrattonMultilevel() {}

  /** The chosen stop, ‖g‖∞ ≤ 10⁻⁴hᵈ, for a problem on a grid. */
  public static Stop tolerance(Objective problem) {
    Grid grid =
        Grid.find(problem)
            .orElseThrow(() -> new IllegalArgumentException(problem.name() + " has no grid."));
    return Rules.maxGradient(1e-4 * Math.pow(grid.spacing(0), grid.dimension()));
  }

  /**
   * Dirichlet to Neumann: the values a on the lower side of [0, π]² whose harmonic extension has
   * the normal derivative φ = sin 40x + Σ sin ix over i ≤ 15. The Hessian is dense.
   */
  public static Objective dn(int intervals) {
    return withHierarchy("DN", grid(intervals, 1).over(0, Math.PI), BoundaryControl::on);
  }

  /** Poisson's equation on a square, with the chosen solution w(x)w(y), w(t) = sin 2πt(1 − t). */
  public static Objective q2(int intervals) {
    return withHierarchy("Q2", grid(intervals, 2), Elliptic::poisson);
  }

  /**
   * The same on a cube. The slides' operator (1 + sin² 3πx)A is not symmetric, and so is no
   * Hessian; dividing each equation by its coefficient leaves Poisson's equation.
   */
  public static Objective q3(int intervals) {
    return withHierarchy("Q3", grid(intervals, 3), Elliptic::poisson);
  }

  /** The minimal surface with sin 4πx + sin(120πx)/10 on its lower and upper sides. */
  public static Objective surf(int intervals) {
    Grid grid = grid(intervals, 2).boundary("sin(4*pi*x) + sin(120*pi*x)/10");
    return withHierarchy("Surf", grid, level -> level.energy(AREA));
  }

  /** The minimal surface with x(1 − x) on those sides, which is not on the slides. */
  public static Objective smoothSurf(int intervals) {
    return withHierarchy(
        "smooth Surf", grid(intervals, 2).boundary("x*(1 - x)"), level -> level.energy(AREA));
  }

  /**
   * Deblurring: ½∫(Tu − d)² + α∫√(1 + |∇u|²), where the slides have α = 1. The Gaussian blur T and
   * the image, a rectangle and a disc, are chosen.
   */
  public static Objective inv(int intervals, double alpha) {
    if (!(alpha > 0 && Double.isFinite(alpha))) {
      throw new IllegalArgumentException("The weight α is " + alpha + "; it must be positive.");
    }
    return withHierarchy(
        "Inv", grid(intervals, 2), level -> Deblurring.on(level.energy(AREA), alpha));
  }

  /**
   * Borzì and Kunisch's control of solid ignition, with the control Au + δeᵘ eliminated. The values
   * δ = β = 6.8, ν = 10⁻⁵ and z = 1/π² are chosen.
   */
  public static Objective opt(int intervals) {
    return withHierarchy("Opt", grid(intervals, 2), Elliptic::ignition);
  }

  /**
   * The nonconvex ∫(u − u₀)² + (γ − γ₀)² + (Au + γu − f₀)², with the chosen u₀ = γ₀ = sin 6πx sin
   * 2πy, and f₀ such that the minimum is 0. Its fields are u and gamma.
   */
  public static Objective nc(int intervals) {
    return withHierarchy("NC", grid(intervals, 2).fields("u", "gamma"), Elliptic::nonconvex);
  }

  private static Grid grid(int intervals, int dimension) {
    if (intervals < 4) {
      throw new IllegalArgumentException("Give at least 4 intervals, not " + intervals + ".");
    }
    int[] nodes = new int[dimension];
    Arrays.fill(nodes, intervals + 1);
    return Grid.of(nodes);
  }

  private static Objective withHierarchy(
      String name, Grid grid, Function<Grid, Objective> problem) {
    Hierarchy all = grid.hierarchy();
    int minIntervals = grid.dimension() == 3 ? 4 : 8;
    int first = 0;
    while (first < all.levels() - 1 && all.grid(first).orElseThrow().nodes(0) - 1 < minIntervals) {
      first++;
    }
    Hierarchy levels =
        all.finest(all.levels() - first)
            .withProblems(level -> problem.apply(level).withStructure(level));
    return levels
        .problem(levels.levels() - 1)
        .orElseThrow()
        .withStructure(levels)
        .startingAt(new double[grid.size()])
        .named(name + ", N = " + (grid.nodes(0) - 1));
  }
}

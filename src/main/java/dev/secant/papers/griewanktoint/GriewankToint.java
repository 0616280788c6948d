package dev.secant.papers.griewanktoint;

import dev.secant.grid.Grid;
import dev.secant.grid.GridProblem;
import dev.secant.method.multilevel.CoarseLevels;
import dev.secant.method.multilevel.MeshRefinement;
import dev.secant.method.newton.Newton;
import dev.secant.method.partitioned.ElementUpdate;
import dev.secant.method.partitioned.Partitioned;
import dev.secant.method.partitioned.Partitioned.Initial;
import dev.secant.method.partitioned.SparseQuasiNewton;
import dev.secant.method.quasinewton.NonlinearCg;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.Wolfe;
import dev.secant.papers.griewanktoint.internal.CountComparison;
import dev.secant.problem.Element;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import dev.secant.view.Agreement;
import java.util.List;
import java.util.Optional;
import tech.tablesaw.api.Table;

/**
 * A. Griewank and Ph. L. Toint, <i>Partitioned variable metric updates for large structured
 * optimization problems</i>, Numerische Mathematik, 1982.
 *
 * <p>The paper does not describe its line search. These methods use the strong Wolfe conditions
 * with 1e-4 and 0.9. Their inner accuracy is t = 1e12, as in Tables 1 and 2; {@link #lowAccuracy}
 * gives the t = 100 of the later tables.
 */
public final class GriewankToint {
  private static final LineSearch SEARCH = Wolfe.standard().strong();

  /** Newton's method with element Hessians by differences. */
  public static final Newton N =
      Newton.standard()
          .differences()
          .lineSearch(SEARCH)
          .diagonalPreconditioner()
          .accuracy(1e12)
          .named("N");

  /** Conjugate gradients with Beale's and Powell's restarts. */
  public static final NonlinearCg CG = NonlinearCg.standard();

  /** The sparse PSB update from a difference Hessian, with t = 100. */
  public static final SparseQuasiNewton SPSB = SparseQuasiNewton.psb().named("SPSB");

  /** The sparse BFGS update from a difference Hessian, with t = 100. */
  public static final SparseQuasiNewton SBFGS = SparseQuasiNewton.bfgs().named("SBFGS");

  /**
   * A stand-in for Toint's hybrid of sparse BFGS and difference Hessians. The paper does not say
   * when that takes new differences; this does so whenever the unit step is refused.
   */
  public static final SparseQuasiNewton NQN = SBFGS.refreshed().named("NQN stand-in");

  /** Partitioned BFGS from the projectors I - NNᵀ, each scaled at its first update. */
  public static final Partitioned PBFGS4 =
      Partitioned.bfgs()
          .update(ElementUpdate.BFGS)
          .lineSearch(SEARCH)
          .diagonalPreconditioner()
          .accuracy(1e12)
          .named("PBFGS4");

  /** Partitioned BFGS from element Hessians by differences. */
  public static final Partitioned PBFGS1 = PBFGS4.initial(Initial.DIFFERENCES).named("PBFGS1");

  /** Partitioned BFGS from the projectors, unscaled. */
  public static final Partitioned PBFGS2 = PBFGS4.firstScaling(false).named("PBFGS2");

  /** Partitioned BFGS from scaled identities, which have the wrong nullspace. */
  public static final Partitioned PBFGS3 = PBFGS4.initial(Initial.IDENTITY).named("PBFGS3");

  /** {@link #PBFGS1} with the DFP update. */
  public static final Partitioned PDFP1 = PBFGS1.update(ElementUpdate.DFP).named("PDFP1");

  /** {@link #PBFGS3} with the DFP update. */
  public static final Partitioned PDFP3 = PBFGS3.update(ElementUpdate.DFP).named("PDFP3");

  /** {@link #PBFGS4} with the DFP update. */
  public static final Partitioned PDFP4 = PBFGS4.update(ElementUpdate.DFP).named("PDFP4");

  /**
   * {@link #PBFGS4} on ever finer meshes, each solved to the final accuracy. t = 100 is inferred.
   */
  public static final MeshRefinement MPBFGS =
      MeshRefinement.of(PBFGS4.accuracy(100))
          .linear()
          .eachLevelUntil("f - f* ≤ 1e-7", GriewankToint::solved)
          .named("MPBFGS");

  private static final Element AREA =
      Element.of("a, b, c, d", "sqrt(1 + m/2*((a - d)^2 + (b - c)^2)) / m");

  /** Each slope is the mean of four parallel edge differences. */
  private static final Element VOLUME =
      Element.of(
          "a, b, c, d, e, f, g, h",
          "sqrt(1 + p^2/16*((b - a + d - c + f - e + h - g)^2 + (c - a + d - b + g - e + h - f)^2"
              + " + (e - a + f - b + g - c + h - d)^2)) / p^3");

  private GriewankToint() {}

  /** A partitioned method with the paper's low inner accuracy, t = 100. */
  public static Partitioned lowAccuracy(Partitioned method) {
    return method.accuracy(100).named(method.name() + CountComparison.LOW_ACCURACY);
  }

  /** Newton's method with the paper's low inner accuracy, t = 100. */
  public static Newton lowAccuracy(Newton method) {
    return method.accuracy(100).named(method.name() + CountComparison.LOW_ACCURACY);
  }

  /** The element (50) on a mesh of p × p squares. It is convex, and at least the square's area. */
  public static Element area(int p) {
    double m = (double) p * p;
    return AREA.where("m", m).convex().atLeast(1 / m).named("area");
  }

  /** Its counterpart on a mesh of p × p × p cubes. */
  public static Element volume(int p) {
    return VOLUME.where("p", p).convex().atLeast(Math.pow(p, -3)).named("volume");
  }

  /** The linear minimal surface with p cells a side, so (p - 1)² unknowns, started at zero. */
  public static Objective lms(int p) {
    GridProblem surface = Grid.of(p + 1, p + 1).cells(mesh -> area(mesh.nodes(0) - 1));
    return posed("LMS", surface.boundary("4*x - 8*y + 9"), p);
  }

  /** The linear minimal volume with p cells a side, so (p - 1)³ unknowns, started at zero. */
  public static Objective lmv(int p) {
    return posed("LMV", cube(p).boundary("2*x + 4*y + 10*z + 1"), p);
  }

  /** The nonlinear minimal volume with p cells a side, started at zero. */
  public static Objective nlmv(int p) {
    return posed("NLMV", cube(p).boundary("10*x^2 + 2*x + 4*y + 10*z + 1"), p);
  }

  /** The least value of a convex problem, by a run of Newton's method that nothing counts. */
  public static double least(Objective problem) {
    Settings settings =
        Settings.NONE
            .withStart(problem.start().orElseGet(() -> new double[problem.size()]))
            .withStops(List.of(Rules.gradientNorm(1e-10), Rules.iterations(500)))
            .withRole(Settings.Role.BACKGROUND);
    return Driver.run(problem, Newton.standard(), settings).value();
  }

  /** The paper's test, f - f* ≤ 1e-7, with f* from {@link #least}. */
  public static Stop solved(Objective problem) {
    return Rules.targetValue(least(problem) + 1e-7);
  }

  /** The paper's nit: with refinement, the sum of the iterations on all levels. */
  public static int totalIterations(Result run) {
    return run.iterations() + coarseLevels(run).map(coarse -> coarse.iterations() - 1).orElse(0);
  }

  /**
   * The paper's nef, the evaluations of single elements. With refinement it leaves out the one of
   * the finest mesh at the start, which only gives the history its first row.
   */
  public static long elementEvaluations(Result run) {
    long all = run.count(Work.ELEMENT_EVALUATIONS);
    return coarseLevels(run)
        .map(coarse -> all - (all - coarse.count(Work.ELEMENT_EVALUATIONS)) / run.evaluations())
        .orElse(all);
  }

  /** Table 1 to 5 as printed, one row for each figure. */
  public static Table published(int table) {
    return CountComparison.TABLES.table(table);
  }

  /** Runs beside the figures that Table 1 to 5 prints for their problems and methods. */
  public static Agreement besidePublished(int table, List<? extends Result> runs) {
    return CountComparison.beside(table, runs);
  }

  private static Optional<CoarseLevels> coarseLevels(Result run) {
    return run.detail(CoarseLevels.class).filter(coarse -> !coarse.results().isEmpty());
  }

  private static GridProblem cube(int p) {
    return Grid.of(p + 1, p + 1, p + 1).cells(mesh -> volume(mesh.nodes(0) - 1));
  }

  /** The paper halves a mesh only while its cells divide evenly. */
  private static Objective posed(String name, GridProblem problem, int p) {
    int levels = 1;
    for (int cells = p; cells % 2 == 0 && cells > 2; cells /= 2) {
      levels++;
    }
    return problem
        .withStructure(problem.hierarchy().finest(levels))
        .startingAt(new double[problem.size()])
        .named(name);
  }
}

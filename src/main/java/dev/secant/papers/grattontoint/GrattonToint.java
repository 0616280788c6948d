package dev.secant.papers.grattontoint;

import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Order;
import dev.secant.method.multilevel.MultiSecant.Selection;
import dev.secant.method.step.FirstStep;
import dev.secant.method.step.Wolfe;
import dev.secant.papers.grattontoint.internal.Claims;
import dev.secant.papers.grattontoint.internal.Diagnostics;
import dev.secant.papers.grattontoint.internal.Experiment;
import dev.secant.papers.grattontoint.internal.Kind;
import dev.secant.papers.grattontoint.internal.Provenance;
import dev.secant.papers.grattontoint.internal.VariantComparison;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.Points;
import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;
import dev.secant.study.Sweep;
import dev.secant.study.Sweeping;
import dev.secant.view.Agreement;
import dev.secant.view.Verdicts;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * S. Gratton and Ph. L. Toint, "Approximate invariant subspaces and quasi-Newton optimization
 * methods", report 07/11R, 2009. The constants are its problems with the settings of Table 4.1.
 */
public final class GrattonToint {
  /** A Dirichlet-to-Neumann transfer, in one dimension. */
  public static final Case DN = new Case(Kind.DN, 256, 10, 7, Math.sqrt(0.5), true, false, 1);

  /** The Poisson equation, as a quadratic. */
  public static final Case Q2D = new Case(Kind.Q2D, 1024, 9, 8, 0.5, true, false, 1);

  /** A minimal surface. */
  public static final Case MS = new Case(Kind.MS, 1024, 9, 7, 0.5, true, false, 1);

  /** Bratu's problem. */
  public static final Case BR = new Case(Kind.BR, 512, 7, 3, 0.5, true, false, 1);

  /** Image deblurring, on a stand-in picture. */
  public static final Case IP = new Case(Kind.IP, 256, 9, 4, Math.sqrt(0.5), false, false, 1);

  /** A membrane under traction. */
  public static final Case MT = new Case(Kind.MT, 512, 8, 6, 0.5, true, false, 1);

  /** Data assimilation for the shallow-water equations, with stand-in weights. */
  public static final Case DASW = new Case(Kind.DASW, 64, 5, 4, 0.5, true, false, 1);

  /** The seven problems, in the paper's order. */
  public static final List<Case> CASES = List.of(DN, Q2D, MS, BR, IP, MT, DASW);

  /** Algorithm 3.1 with the line search that fits the paper's counts; the paper names none. */
  public static final MultiSecant MULTI_SECANT =
      MultiSecant.standard()
          .selection(Selection.LOCAL)
          .order(Order.COARSE_FIRST)
          .collinearity(1)
          .curvature(1e-6)
          .firstStep(FirstStep.whole())
          .lineSearch(Wolfe.standard().decrease(1e-4).curvature(0.9).quadratic().doubling());

  private GrattonToint() {}

  /**
   * A problem, with its start, grid and hierarchy, and the settings that the paper solves it by. It
   * is built on first use.
   */
  public static final class Case implements Objective {
    private final Kind kind;
    private final int cells;
    private final int memory;
    private final int coarseLevels;
    private final double sigma;
    private final boolean maxNorm;
    private final boolean printed;
    private final long seed;
    private transient @Nullable Objective built;

    private Case(
        Kind kind,
        int cells,
        int memory,
        int coarseLevels,
        double sigma,
        boolean maxNorm,
        boolean printed,
        long seed) {
      this.kind = kind;
      this.cells = cells;
      this.memory = memory;
      this.coarseLevels = coarseLevels;
      this.sigma = sigma;
      this.maxNorm = maxNorm;
      this.printed = printed;
      this.seed = seed;
    }

    /**
     * This case with {@code cells} cells along each axis. The coarsest grid stays as it is, so r
     * and m change by one for each doubling; but r stays at least 3 where the grid has room.
     */
    public Case cells(int count) {
      if (count < 4) {
        throw new IllegalArgumentException("The grid has " + count + " cells; give it 4 or more.");
      }
      int moved = coarseLevels + halvings(count) - halvings(cells);
      int levels = Math.min(Math.max(moved, Math.min(3, coarseLevels)), halvings(count));
      int pairs = Math.max(1, memory + levels - coarseLevels);
      return new Case(kind, count, pairs, levels, sigma, maxNorm, printed, seed);
    }

    private static int halvings(int cells) {
      return cells <= 2 ? 0 : 1 + halvings((cells + 1) / 2);
    }

    /** The number of cells along each axis. */
    public int cells() {
      return cells;
    }

    /** Sets m, the number of pairs. */
    public Case memory(int pairs) {
      Points.requirePositive("pairs", pairs);
      return new Case(kind, cells, pairs, coarseLevels, sigma, maxNorm, printed, seed);
    }

    /** The number of pairs, m. */
    public int memory() {
      return memory;
    }

    /** Sets r, the number of coarse grids. */
    public Case coarseLevels(int count) {
      return new Case(kind, cells, memory, count, sigma, maxNorm, printed, seed);
    }

    /** The number of coarse grids, r. */
    public int coarseLevels() {
      return coarseLevels;
    }

    /** Sets σ in R = σPᵀ along each axis. The paper does not give it; ours fits its counts. */
    public Case sigma(double factor) {
      if (!(factor > 0 && Double.isFinite(factor))) {
        throw new IllegalArgumentException("sigma is " + factor + "; give a positive number.");
      }
      return new Case(kind, cells, memory, coarseLevels, factor, maxNorm, printed, seed);
    }

    /** The factor σ. */
    public double sigma() {
      return sigma;
    }

    /**
     * Stops by the max norm, or else by the 2-norm. The paper does not say; ours fits its counts.
     */
    public Case maxNorm(boolean used) {
      return new Case(kind, cells, memory, coarseLevels, sigma, used, printed, seed);
    }

    /** BR with the integrand, or IP with the regulariser, exactly as the paper prints it. */
    public Case asPrinted() {
      if (kind != Kind.BR && kind != Kind.IP) {
        throw new IllegalArgumentException(
            "Only BR and IP differ from their printed form; " + kind + " does not.");
      }
      return new Case(kind, cells, memory, coarseLevels, sigma, maxNorm, true, seed);
    }

    /** Draws another random start. IP always starts at 0. */
    public Case seed(long number) {
      return new Case(kind, cells, memory, coarseLevels, sigma, maxNorm, printed, number);
    }

    private synchronized Objective built() {
      if (built == null) {
        built = kind.build(cells, printed, seed);
      }
      return built;
    }

    @Override
    public String name() {
      return kind + (printed ? " as printed" : "");
    }

    @Override
    public int size() {
      return built().size();
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
      return built().evaluate(x, gradient);
    }

    @Override
    public Optional<double[]> start() {
      return built().start();
    }

    @Override
    public <S extends Structure> Optional<S> structure(Class<S> type) {
      return built().structure(type);
    }

    /** The paper's convergence test. */
    public Stop stop() {
      double tolerance = kind == Kind.DASW ? 1e-3 : 1e-5;
      return maxNorm ? Rules.maxGradient(tolerance) : Rules.gradientNorm(tolerance);
    }

    /** The variant [local, coarse-first, 1.0] with this case's m, r and σ. */
    public MultiSecant method() {
      return MULTI_SECANT
          .memory(memory)
          .coarseLevels(coarseLevels)
          .restrictionScale(restrictionScale());
    }

    /** A grid's own restriction has σ = 1/2 along each axis. */
    private double restrictionScale() {
      return kind == Kind.DN ? 2 * sigma : 4 * sigma * sigma;
    }

    /** The paper's baseline: the same memory and line search, and no coarse pairs. */
    public MultiSecant lbfgs() {
      return method().coarseLevels(0).named("L-BFGS");
    }

    @Override
    public String toString() {
      return name();
    }
  }

  /** The seven problems on grids small enough for all 427 runs to take some seconds. */
  public static List<Case> smallCases() {
    return List.of(
        DN, Q2D.cells(64), MS.cells(32), BR.cells(64), IP.cells(32), MT.cells(32), DASW.cells(16));
  }

  /** The runs of Tables 4.2 and 6.3 to 6.9: L-BFGS and 12 variants of 5 equations on each case. */
  public static Sweeping runs(List<Case> cases) {
    return Experiment.runs(cases);
  }

  /**
   * Our {@link #runs} at the paper's sizes, as {@code ./secant run --paper-size
   * experiments/gratton-toint-2009.jsh} saved them. Nothing is run.
   */
  public static Sweep recorded() {
    return Experiment.recorded("recorded.csv");
  }

  /** The commit whose code made {@link #recorded()}, and the platform that it ran on, in words. */
  public static String recordedBy() {
    return Provenance.recorded().toString();
  }

  /**
   * The same runs as an earlier build recorded them. It rounded differently, so the two records
   * show how far the counts move by chance. Nothing is run.
   */
  public static Sweep recordedEarlier() {
    return Experiment.recorded("recorded-earlier.csv");
  }

  /**
   * A printed table: "4.1" (settings), "4.2" (secant pairs), or "6.3" to "6.9" (eigenvalue pairs).
   */
  public static Table published(String table) {
    return VariantComparison.table(table);
  }

  /**
   * Sets a sweep with the factors of {@link #runs} beside the published counts. Only runs at the
   * paper's size are graded.
   *
   * @param tables one or more of "4.2" and "6.3" to "6.9", separated by commas
   */
  public static Agreement besidePublished(String tables, Sweep sweep) {
    return VariantComparison.counts(tables, sweep);
  }

  /** The geometric mean of each twelve variants at the paper's size, beside the published one. */
  public static Agreement besidePublishedMeans(Sweep sweep) {
    return VariantComparison.means(sweep);
  }

  /**
   * The paper's claims about its tables, judged on a sweep. The evidence gives the same measure of
   * the published counts in brackets. A claim that lacks runs is left out.
   */
  public static Verdicts claims(String title, Sweep sweep) {
    return Claims.judge(title, sweep);
  }

  /**
   * Figures 4.1 and 6.3 to 6.6: for each iteration and pair (a, c), the relative change of the
   * Hessian G that would make the pair exact, ‖Ga - c‖ / (‖G‖‖a‖) in max norms.
   */
  public static Table perturbations(Case problem, Equation equation) {
    return new Diagnostics(problem, problem.restrictionScale()).perturbations(equation);
  }

  /**
   * Figure 5.2: each step's orthogonal parts in the nested subspaces, as fractions of its length.
   */
  public static Table stepShares(Case problem) {
    return new Diagnostics(problem, problem.restrictionScale()).stepFractions();
  }
}

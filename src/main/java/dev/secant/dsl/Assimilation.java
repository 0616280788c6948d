package dev.secant.dsl;

import dev.secant.method.leastsquares.GaussNewton;
import dev.secant.problem.AssimilationProblem;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Minimizer;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import java.util.List;

/**
 * The sentence that {@code assimilate(...)} begins. Its unknowns are the control variables of an
 * {@link AssimilationProblem}, which are 0 at the background; {@code from} and observers see those.
 */
public final class Assimilation extends Sentence<Assimilation> {
  private static final GaussNewton INCREMENTAL =
      GaussNewton.standard()
          .inner(Rules.relativeResidual(0.1), Rules.iterations(200))
          .named("Incremental 4D-Var");

  /** A method with the form of the problem that it takes. */
  private interface Solver {
    Analysis run(AssimilationProblem problem, Settings settings);
  }

  private final AssimilationProblem problem;
  private final Solver solver;

  private Assimilation(AssimilationProblem problem, Solver solver, Settings settings) {
    super(problem, settings);
    this.problem = problem;
    this.solver = solver;
  }

  /**
   * Begins the sentence.
   *
   * @param problem the model with its background and observations
   */
  public static Assimilation of(AssimilationProblem problem) {
    return new Assimilation(problem, solver(INCREMENTAL), Settings.NONE);
  }

  /**
   * Names a least-squares method, such as a variant of Gauss-Newton.
   *
   * @param method the algorithm with its options
   */
  public Assimilation with(LeastSquaresSolver method) {
    return new Assimilation(problem, solver(method), settings());
  }

  /**
   * Names a minimiser, such as L-BFGS, which sees only the cost and its gradient.
   *
   * @param method the algorithm with its options
   */
  public Assimilation with(Minimizer method) {
    return new Assimilation(
        problem,
        (p, said) -> Driver.run(p.cost(), method, said, result -> new Analysis(result, p)),
        settings());
  }

  private static Solver solver(LeastSquaresSolver method) {
    return (p, said) -> Driver.run(p, method, said, result -> new Analysis(result, p));
  }

  /**
   * Runs to the first stop, by default gradientNorm(1e-4·√n) or iterations(1000). The unknowns are
   * in units of the background's error, so near a minimum that test puts them within about 1e-4 of
   * that error in the root mean square.
   *
   * @throws IllegalArgumentException if the method cannot honour an option or a stop, the run does
   *     not fit in memory, or the checkpoint is from another run
   * @throws dev.secant.run.SolveException if your own code throws; it holds the cause
   */
  public Analysis run() {
    if (settings().bounds() != null) {
      throw new IllegalArgumentException(
          "assimilate cannot honour within(...), since its unknowns are not the state. To keep a"
              + " quantity positive, let the state hold its logarithm.");
    }
    double tolerance = Double.parseDouble(Figures.rounded(1e-4 * Math.sqrt(problem.size()), 2));
    Settings settings =
        settings().withDefaultStops(List.of(Rules.gradientNorm(tolerance), Rules.iterations(1000)));
    return solver.run(problem, settings);
  }

  @Override
  protected Assimilation saying(Settings changed) {
    return new Assimilation(problem, solver, changed);
  }
}

package dev.secant.dsl;

import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.method.equations.Cascade;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import dev.secant.run.Result;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Settings;

/** The sentence that {@code solve(equations)} begins. The result's value is ‖F‖. */
public final class EquationSolving extends Sentence<EquationSolving> {
  private final VectorFunction equations;
  private final EquationSolver method;

  private EquationSolving(VectorFunction equations, EquationSolver method, Settings settings) {
    super(equations, settings);
    this.equations = equations;
    this.method = method;
  }

  /**
   * Begins the sentence. There must be as many equations as unknowns.
   *
   * @param equations the function F whose root is sought
   */
  public static EquationSolving of(VectorFunction equations) {
    if (equations.outputs() != equations.size()) {
      throw new IllegalArgumentException(
          "solve needs as many equations as unknowns, but "
              + equations.name()
              + " has "
              + counted(equations.outputs(), "equation")
              + " and "
              + counted(equations.size(), "unknown")
              + ". Use leastSquares(...) to make the residual least.");
    }
    return new EquationSolving(equations, Cascade.standard(), Settings.NONE);
  }

  private static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /**
   * Names the method. Without this, a {@link Cascade} tries several.
   *
   * @param solver the algorithm with its options
   */
  public EquationSolving with(EquationSolver solver) {
    return new EquationSolving(equations, solver, settings());
  }

  /**
   * Runs to the first stop. By default it has converged when a Newton step would change no variable
   * by more than 1e-6 of its size.
   *
   * @throws IllegalArgumentException if the method cannot honour an option or a stop, the run does
   *     not fit in memory, or the checkpoint is from another run
   * @throws dev.secant.run.SolveException if your own code throws; it holds the cause
   */
  public Result run() {
    if (settings().bounds() != null && !method.supportsBounds()) {
      throw new IllegalArgumentException(
          "solve(equations) cannot honour within(...). Use leastSquares(equations).within(...), and"
              + " check that the residual it reaches is 0.");
    }
    return Driver.run(equations, method, settings().withDefaultStops(DefaultStops.equations()));
  }

  @Override
  protected EquationSolving saying(Settings changed) {
    return new EquationSolving(equations, method, changed);
  }
}

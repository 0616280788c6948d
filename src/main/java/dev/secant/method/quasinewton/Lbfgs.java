package dev.secant.method.quasinewton;

import dev.secant.method.step.LineSearch;
import dev.secant.method.step.Wolfe;
import dev.secant.method.step.internal.Descent;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Limited-memory BFGS (Nocedal, 1980): the direction is -Hg, where H is an initial matrix updated
 * by the last m pairs of steps and gradient changes. It holds at most 2m + 8 vectors.
 */
public final class Lbfgs implements Minimizer {
  private static final Lbfgs STANDARD =
      new Lbfgs(null, 10, InitialMatrix.diagonal(), Wolfe.standard());

  private final @Nullable String name;
  private final int memory;
  private final InitialMatrix initialMatrix;
  private final LineSearch lineSearch;

  private Lbfgs(
      @Nullable String name, int memory, InitialMatrix initialMatrix, LineSearch lineSearch) {
    this.name = name;
    this.memory = memory;
    this.initialMatrix = initialMatrix;
    this.lineSearch = lineSearch;
  }

  /** The method with its default settings. */
  public static Lbfgs standard() {
    return STANDARD;
  }

  /** Sets the number of pairs, m. */
  public Lbfgs memory(int pairs) {
    return new Lbfgs(name, Points.requirePositive("pairs", pairs), initialMatrix, lineSearch);
  }

  /** Sets the initial matrix. */
  public Lbfgs initialMatrix(InitialMatrix matrix) {
    return new Lbfgs(name, memory, matrix, lineSearch);
  }

  /** Sets the line search. */
  public Lbfgs lineSearch(LineSearch search) {
    return new Lbfgs(name, memory, initialMatrix, search);
  }

  /** Sets the name that tables and plots show. */
  public Lbfgs named(String label) {
    return new Lbfgs(label, memory, initialMatrix, lineSearch);
  }

  @Override
  public String name() {
    return (name == null ? "L-BFGS" : name) + " (m = " + memory + ")";
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Objective objective = run.problem();
    run.reserve((2L * memory + Descent.VECTORS + 1) * objective.size());
    return new LbfgsStepper(run, memory, initialMatrix.start(objective), lineSearch);
  }

  @Override
  public String toString() {
    return "lbfgs(memory " + memory + ", " + initialMatrix + ", " + lineSearch + ")";
  }
}

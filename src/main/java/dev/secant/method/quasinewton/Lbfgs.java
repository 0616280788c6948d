package dev.secant.method.quasinewton;

import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.List;

/**
 * Limited-memory BFGS (Nocedal, 1980): the direction is -Hg, where H is an initial matrix updated
 * by the last m pairs of steps and gradient changes. It holds at most 2m + 8 vectors.
 */
public final class Lbfgs extends LineSearchMethod<Lbfgs> {
  private static final Lbfgs STANDARD =
      new Lbfgs(new Choices()).initialMatrix(InitialMatrix.standard()).named("L-BFGS");

  private Lbfgs(Choices choices) {
    super("lbfgs", choices);
  }

  /** The method with its default settings. */
  public static Lbfgs standard() {
    return STANDARD;
  }

  /** Sets the number of pairs, m. */
  public Lbfgs memory(int pairs) {
    return with(next -> next.memory = Points.requirePositive("pairs", pairs));
  }

  /** Sets the initial matrix. */
  public Lbfgs initialMatrix(InitialMatrix matrix) {
    return with(next -> next.initialMatrix = matrix);
  }

  @Override
  public Stepper start(Run<Objective> run) {
    run.reserve((2L * choices.memory + LearningStepper.HELD) * run.problem().size());
    return new LbfgsStepper(run, choices);
  }

  @Override
  Lbfgs choosing(Choices changed) {
    return new Lbfgs(changed);
  }

  @Override
  List<String> ownSettings() {
    return List.of(MEMORY + choices.memory, choices.initialMatrix.toString());
  }
}

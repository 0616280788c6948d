package dev.secant.method.quasinewton;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.quasinewton.VariableStorageCg.Cycle;
import dev.secant.method.quasinewton.internal.Choices;
import dev.secant.method.step.LineSearch.Trial;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import java.util.Optional;

/** One run of {@link VariableStorageCg}. */
final class CycleStepper extends LearningStepper {
  private final Cycle cycle;

  /** The number of pairs that stay for a whole cycle. */
  private final int kept;

  CycleStepper(Run<Objective> run, Choices choices, Cycle cycle) {
    super(run, choices, choices.memory + 1);
    this.cycle = cycle;
    kept = cycle.extraPair() ? choices.memory : choices.memory - 1;
  }

  private boolean conjugate() {
    return memory.size() >= choices.memory;
  }

  @Override
  Optional<Trial> learntMove() {
    return quasiNewtonMove(conjugate() ? cycle.search() : choices.lineSearch);
  }

  @Override
  void learn(Trial accepted) {
    if (conjugate() && lostOrthogonality()) {
      memory.clear();
    } else if (memory.size() > kept) {
      memory.drop(kept);
    }
    if (remember() && memory.size() == 1) {
      scaling.update(memory);
    }
  }

  /**
   * Powell's test, in the inner product that H₀ defines. The direction is free to be work space.
   */
  private boolean lostOrthogonality() {
    double[] reference = cycle.againstOldGradient() ? otherGradient : gradient;
    double[] other = cycle.againstOldGradient() ? gradient : otherGradient;
    scaling.multiply(reference, direction);
    return Math.abs(Vectors.dot(other, direction))
        >= BealeStepper.RESTART_OVERLAP * Vectors.dot(reference, direction);
  }
}

package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.step.LineSearch.Trial;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import java.util.Optional;

/** One run of {@code VariableStorageCg}. */
public final class CycleStepper extends QuasiNewtonStepper {

  /** The number of pairs that stay for a whole cycle. */
  private final int kept;

  public CycleStepper(Run<Objective> run, LineSearchOptions options, Scaling scaling) {
    super(run, options, scaling, options.memory + 1);

    kept = options.extraPair ? options.memory : options.memory - 1;
  }

  private boolean conjugate() {
    return memory.size() >= options.memory;
  }

  @Override
  Optional<Trial> searchDirection() {
    return quasiNewtonMove(conjugate() ? options.conjugateLineSearch : options.lineSearch);
  }

  @Override
  void learn(Trial accepted) {
    if (conjugate() && lostOrthogonality()) {
      memory.clear();
    } else if (memory.size() > kept) {
      memory.drop(kept);
    }
    remember(memory.size() == 0);
  }

  /**
   * Powell's test, in the inner product that H₀ defines. The direction is free to be work space.
   */
  private boolean lostOrthogonality() {
    double[] reference = options.againstOldGradient ? otherGradient : gradient;
    double[] other = options.againstOldGradient ? gradient : otherGradient;
    scaling.multiply(reference, direction);
    return Math.abs(Vectors.dot(other, direction))
        >= BealeStepper.RESTART_OVERLAP * Vectors.dot(reference, direction);
  }
}

package dev.secant.method.quasinewton;

import dev.secant.method.quasinewton.internal.Choices;
import dev.secant.method.step.LineSearch.Trial;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import java.util.Optional;

/** One run of L-BFGS. */
final class LbfgsStepper extends LearningStepper {
  LbfgsStepper(Run<Objective> run, Choices choices) {
    super(run, choices, choices.memory);
  }

  @Override
  Optional<Trial> learntMove() {
    return quasiNewtonMove(choices.lineSearch);
  }

  @Override
  void learn(Trial accepted) {
    if (remember()) {
      scaling.update(memory);
    }
  }
}

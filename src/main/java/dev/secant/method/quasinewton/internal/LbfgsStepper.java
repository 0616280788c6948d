package dev.secant.method.quasinewton.internal;

import dev.secant.method.step.LineSearch.Trial;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import java.util.Optional;

/** One run of L-BFGS. */
public final class LbfgsStepper extends QuasiNewtonStepper {
  public LbfgsStepper(Run<Objective> run, LineSearchOptions options, Scaling scaling) {
    super(run, options, scaling, options.memory);
  }

  @Override
  Optional<Trial> searchDirection() {
    return quasiNewtonMove(options.lineSearch);
  }

  @Override
  void learn(Trial accepted) {
    remember(true);
  }
}

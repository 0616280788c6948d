package dev.secant.dsl.internal;

import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import org.jspecify.annotations.Nullable;

/** Fills in what a minimisation leaves unsaid. */
public final class Minimizers {
  private Minimizers() {}

  /** Runs with the default stops if there are none, and a chosen method if none is given. */
  public static Result run(Objective objective, @Nullable Minimizer method, Settings settings) {
    Settings complete = settings.withDefaultStops(Rules.minimizationDefaults());
    return Driver.run(objective, method == null ? Lbfgs.standard() : method, complete);
  }
}

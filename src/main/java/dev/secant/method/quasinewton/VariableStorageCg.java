package dev.secant.method.quasinewton;

import dev.secant.method.quasinewton.internal.CycleStepper;
import dev.secant.method.quasinewton.internal.LineSearchOptions;
import dev.secant.method.quasinewton.internal.QuasiNewtonStepper;
import dev.secant.method.step.LineSearch;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.ArrayList;
import java.util.List;

/**
 * The method of Buckley and LeNir ("QN-like variable storage conjugate gradients", 1983), which
 * works in cycles. The first m iterations of a cycle are BFGS. The later ones update the matrix of
 * the first m - 1 pairs with the newest pair alone, which is conjugate gradients preconditioned by
 * that matrix. A new cycle begins when |⟨g, g₋⟩| ≥ 0.2|g|² for successive gradients (Powell, 1977).
 * With m = 2 it is Shanno's method (1978).
 */
public final class VariableStorageCg extends LineSearchMethod<VariableStorageCg> {
  private static final VariableStorageCg STANDARD =
      new VariableStorageCg(new LineSearchOptions()).named("variable-storage CG");

  private VariableStorageCg(LineSearchOptions options) {
    super("variableStorageCg", options);
  }

  /** 10 pairs, {@link InitialMatrix#scalar()} and a weak Wolfe search for the BFGS steps. */
  public static VariableStorageCg standard() {
    return STANDARD;
  }

  /** Sets the number of pairs, m; by default 10. */
  public VariableStorageCg memory(int pairs) {
    if (pairs < 2) {
      throw new IllegalArgumentException(
          "The number of pairs is " + pairs + "; a cycle needs at least 2. lbfgs() works with 1.");
    }
    return with(next -> next.memory = pairs);
  }

  /** Sets the initial matrix. It learns from the first pair of each cycle. */
  public VariableStorageCg initialMatrix(InitialMatrix matrix) {
    return with(next -> next.initialMatrix = matrix);
  }

  /**
   * Sets the search of the conjugate-gradient steps, which should be exact on a quadratic; by
   * default {@code safeguardedCubic().forcedInterpolation()}.
   */
  public VariableStorageCg conjugateLineSearch(LineSearch search) {
    return with(next -> next.conjugateLineSearch = search);
  }

  /** Keeps m pairs through a cycle, not m - 1, and applies the newest on top of them. */
  public VariableStorageCg extraPair() {
    return with(next -> next.extraPair = true);
  }

  /** Restarts when |⟨g, g₋⟩| ≥ 0.2|g₋|², with the old gradient on the right. */
  public VariableStorageCg restartAgainstOldGradient() {
    return with(next -> next.againstOldGradient = true);
  }

  @Override
  public Stepper start(Run<Objective> run) {
    run.reserve((2L * options.memory + 2 + QuasiNewtonStepper.WORK_VECTORS) * run.problem().size());
    return new CycleStepper(run, options, options.initialMatrix.start(run.problem()));
  }

  @Override
  VariableStorageCg withOptions(LineSearchOptions changed) {
    return new VariableStorageCg(changed);
  }

  @Override
  List<String> ownSettings() {
    List<String> settings = new ArrayList<>();
    settings.add(MEMORY + options.memory);
    settings.add(options.initialMatrix.toString());
    settings.add("conjugate search " + options.conjugateLineSearch);
    if (options.extraPair) {
      settings.add("extra pair");
    }
    if (options.againstOldGradient) {
      settings.add("restart against the old gradient");
    }
    return settings;
  }
}

package dev.secant.method.quasinewton;

import dev.secant.method.quasinewton.internal.Choices;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.SafeguardedCubic;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.io.Serializable;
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
      new VariableStorageCg(
              new Choices(),
              new Cycle(SafeguardedCubic.standard().forcedInterpolation(), false, false))
          .named("variable-storage CG");

  record Cycle(LineSearch search, boolean extraPair, boolean againstOldGradient)
      implements Serializable {}

  private final Cycle cycle;

  private VariableStorageCg(Choices choices, Cycle cycle) {
    super("variableStorageCg", choices);
    this.cycle = cycle;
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
    return new VariableStorageCg(
        choices, new Cycle(search, cycle.extraPair(), cycle.againstOldGradient()));
  }

  /** Keeps m pairs through a cycle, not m - 1, and applies the newest on top of them. */
  public VariableStorageCg extraPair() {
    return new VariableStorageCg(
        choices, new Cycle(cycle.search(), true, cycle.againstOldGradient()));
  }

  /** Restarts when |⟨g, g₋⟩| ≥ 0.2|g₋|², with the old gradient on the right. */
  public VariableStorageCg restartAgainstOldGradient() {
    return new VariableStorageCg(choices, new Cycle(cycle.search(), cycle.extraPair(), true));
  }

  @Override
  public Stepper start(Run<Objective> run) {
    run.reserve((2L * choices.memory + 2 + LearningStepper.HELD) * run.problem().size());
    return new CycleStepper(run, choices, cycle);
  }

  @Override
  VariableStorageCg choosing(Choices changed) {
    return new VariableStorageCg(changed, cycle);
  }

  @Override
  List<String> ownSettings() {
    List<String> settings = new ArrayList<>();
    settings.add(MEMORY + choices.memory);
    settings.add(choices.initialMatrix.toString());
    settings.add("conjugate search " + cycle.search());
    if (cycle.extraPair()) {
      settings.add("extra pair");
    }
    if (cycle.againstOldGradient()) {
      settings.add("restart against the old gradient");
    }
    return settings;
  }
}

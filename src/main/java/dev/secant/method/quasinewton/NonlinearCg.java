package dev.secant.method.quasinewton;

import dev.secant.method.quasinewton.internal.BealeStepper;
import dev.secant.method.quasinewton.internal.LineSearchOptions;
import dev.secant.method.step.Wolfe;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.List;

/**
 * Nonlinear conjugate gradients with Beale's three terms and Powell's restarts ("Restart procedures
 * for the conjugate gradient method", 1977): d = -g + βd₋ + γdᵣ, conjugate to the last direction d₋
 * and to the direction dᵣ of the last restart. It restarts after n steps, when |⟨g, g₋⟩| ≥ 0.2|g|²,
 * and when ⟨g, d⟩ is more than a fifth away from -|g|². Each search first tries the step that
 * predicts the same decrease as the last. It holds 10 vectors.
 */
public final class NonlinearCg extends LineSearchMethod<NonlinearCg> {
  private static final NonlinearCg STANDARD =
      new NonlinearCg(new LineSearchOptions())
          .with(next -> next.initialMatrix = InitialMatrix.identity())
          .lineSearch(Wolfe.standard().curvature(0.1).strong())
          .named("CG");

  private NonlinearCg(LineSearchOptions options) {
    super("nonlinearCg", options);
  }

  /** The method with a strong Wolfe search, c₂ = 0.1, and a first trial of length 1. */
  public static NonlinearCg standard() {
    return STANDARD;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    run.reserve(10L * run.problem().size());
    return new BealeStepper(run, options, options.initialMatrix.start(run.problem()));
  }

  @Override
  NonlinearCg withOptions(LineSearchOptions changed) {
    return new NonlinearCg(changed);
  }

  @Override
  List<String> ownSettings() {
    return List.of(options.initialMatrix.toString());
  }
}

package dev.secant.method.quasinewton;

import dev.secant.method.quasinewton.internal.BfgsStepper;
import dev.secant.method.quasinewton.internal.LineSearchOptions;
import dev.secant.method.quasinewton.internal.QuasiNewtonStepper;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.List;

/**
 * BFGS with a full n × n inverse matrix, for up to a few thousand variables: H₊ = (I - ρsyᵀ)H(I -
 * ρysᵀ) + ρssᵀ with ρ = 1/sᵀy. It forgets no pair, and so never rescales: a poor first scale slows
 * the whole run, and {@link Lbfgs} is often better.
 */
public final class Bfgs extends LineSearchMethod<Bfgs> {
  private static final Bfgs STANDARD = new Bfgs(new LineSearchOptions()).named("BFGS");

  private Bfgs(LineSearchOptions options) {
    super("bfgs", options);
  }

  /** The method with its default settings: H₀ = δ′I of the first pair. */
  public static Bfgs standard() {
    return STANDARD;
  }

  /**
   * Sets the initial matrix, by default {@link InitialMatrix#scalar()}. It learns from the first
   * pair only.
   */
  public Bfgs initialMatrix(InitialMatrix matrix) {
    return with(next -> next.initialMatrix = matrix);
  }

  @Override
  public Stepper start(Run<Objective> run) {
    long size = run.problem().size();
    run.reserve((size + QuasiNewtonStepper.WORK_VECTORS + 3) * size);
    return new BfgsStepper(run, options, options.initialMatrix.start(run.problem()));
  }

  @Override
  Bfgs withOptions(LineSearchOptions changed) {
    return new Bfgs(changed);
  }

  @Override
  List<String> ownSettings() {
    return List.of(options.initialMatrix.toString());
  }
}

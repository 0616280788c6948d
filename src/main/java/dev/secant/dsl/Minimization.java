package dev.secant.dsl;

import dev.secant.dsl.internal.Minimizers;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.internal.Settings;
import org.jspecify.annotations.Nullable;

/** The sentence that {@code minimize(objective)} begins. */
public final class Minimization extends Sentence<Minimization> {
  private final Objective objective;
  private final @Nullable Minimizer method;

  private Minimization(Objective objective, @Nullable Minimizer method, Settings settings) {
    super(objective, settings);
    this.objective = objective;
    this.method = method;
  }

  /** Begins the sentence. */
  public static Minimization of(Objective objective) {
    return new Minimization(objective, null, Settings.NONE);
  }

  /** Names the method. Without this, one is chosen from the problem's structure. */
  public Minimization with(Minimizer minimizer) {
    return new Minimization(objective, minimizer, settings());
  }

  /** Runs to the first stop, by default relativeGradient(1e-8) or iterations(100000). */
  public Result run() {
    return Minimizers.run(objective, method, settings());
  }

  @Override
  protected Minimization saying(Settings changed) {
    return new Minimization(objective, method, changed);
  }
}

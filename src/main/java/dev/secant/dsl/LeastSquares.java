package dev.secant.dsl;

import dev.secant.method.leastsquares.GaussNewton;
import dev.secant.problem.VectorFunction;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Result;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import org.jspecify.annotations.Nullable;

/** The sentence that {@code leastSquares(residuals)} begins. The result's value is ½‖F‖². */
public final class LeastSquares extends Sentence<LeastSquares> {
  private final VectorFunction residuals;
  private final @Nullable LeastSquaresSolver method;

  private LeastSquares(
      VectorFunction residuals, @Nullable LeastSquaresSolver method, Settings settings) {
    super(residuals, settings);
    this.residuals = residuals;
    this.method = method;
  }

  /** Begins the sentence. */
  public static LeastSquares of(VectorFunction residuals) {
    return new LeastSquares(residuals, null, Settings.NONE);
  }

  /** Names the method. */
  public LeastSquares with(LeastSquaresSolver solver) {
    return new LeastSquares(residuals, solver, settings());
  }

  /** Runs to the first stop, by default relativeGradient(1e-8) or iterations(100000). */
  public Result run() {
    return Driver.run(
        residuals,
        method == null ? GaussNewton.standard() : method,
        settings().withDefaultStops(Rules.minimizationDefaults()));
  }

  @Override
  protected LeastSquares saying(Settings changed) {
    return new LeastSquares(residuals, method, changed);
  }
}

package dev.secant.dsl;

import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.method.leastsquares.GaussNewton;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Linearization;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Result;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Settings;
import org.jspecify.annotations.Nullable;

/** The sentence that {@code leastSquares(residuals)} begins. The result's value is ½‖F‖². */
public final class LeastSquares extends Sentence<LeastSquares> {
  private static final int SMALL = 200;

  private final VectorFunction residuals;
  private final @Nullable LeastSquaresSolver method;

  private LeastSquares(
      VectorFunction residuals, @Nullable LeastSquaresSolver method, Settings settings) {
    super(residuals, settings);
    this.residuals = residuals;
    this.method = method;
  }

  /**
   * Begins the sentence.
   *
   * @param residuals the function whose squares are added up
   */
  public static LeastSquares of(VectorFunction residuals) {
    return new LeastSquares(residuals, null, Settings.NONE);
  }

  /**
   * Names the method.
   *
   * @param solver the algorithm with its options
   */
  public LeastSquares with(LeastSquaresSolver solver) {
    return new LeastSquares(residuals, solver, settings());
  }

  /**
   * Runs to the first stop. Without {@link #with}, problems that are small, bounded or have a
   * sparse Jacobian get Levenberg-Marquardt and others Gauss-Newton. By default it has converged
   * when a Newton step would change no variable by more than 1e-6 of its size.
   *
   * @throws IllegalArgumentException if the method cannot honour an option or a stop, the run does
   *     not fit in memory, or the checkpoint is from another run
   * @throws dev.secant.run.SolveException if your own code throws; it holds the cause
   */
  public Result run() {
    if (method != null) {
      return Driver.run(residuals, method, withDefaultStops(settings(), method));
    }
    long size = residuals.size();
    boolean bounded = settings().bounds() != null;
    boolean small =
        size <= SMALL
            && size * residuals.outputs() <= 10_000_000
            && residuals.structure(Linearization.Source.class).isEmpty();
    boolean sparse = residuals.structure(SparseJacobian.class).isPresent();
    LeastSquaresSolver chosen =
        bounded || small || sparse ? LevenbergMarquardt.standard() : GaussNewton.standard();
    String reason =
        bounded
            ? "it keeps to bounds"
            : small
                ? "the Jacobian is small"
                : sparse ? "the Jacobian is a sparse matrix" : "it needs no matrix";
    Settings noted = settings().withNote("Chose " + chosen.name() + ", since " + reason + ".");
    return Driver.run(residuals, chosen, withDefaultStops(noted, chosen));
  }

  static Settings withDefaultStops(Settings settings, LeastSquaresSolver solver) {
    return settings.withDefaultStops(DefaultStops.leastSquares(solver));
  }

  @Override
  protected LeastSquares saying(Settings changed) {
    return new LeastSquares(residuals, method, changed);
  }
}

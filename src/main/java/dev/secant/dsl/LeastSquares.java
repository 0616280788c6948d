package dev.secant.dsl;

import dev.secant.dsl.internal.Proxies;
import dev.secant.dsl.internal.RobustRuns;
import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.method.leastsquares.GaussNewton;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.problem.Loss;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Linearization;
import dev.secant.problem.internal.fit.RobustLoss;
import dev.secant.problem.internal.fit.RobustResiduals;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Result;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sentence that {@code leastSquares(residuals)} begins. The result's value is ½‖F‖². */
public final class LeastSquares extends Sentence<LeastSquares> {
  private static final int SMALL = 200;

  private final VectorFunction residuals;
  private final @Nullable LeastSquaresSolver method;
  private final @Nullable RobustLoss loss;

  private LeastSquares(
      VectorFunction residuals,
      @Nullable LeastSquaresSolver method,
      @Nullable RobustLoss loss,
      Settings settings) {
    super(residuals, settings);
    this.residuals = residuals;
    this.method = method;
    this.loss = loss;
  }

  /**
   * Begins the sentence.
   *
   * @param residuals the function whose squares are added up
   */
  public static LeastSquares of(VectorFunction residuals) {
    return new LeastSquares(residuals, null, null, Settings.NONE);
  }

  /**
   * Names the method.
   *
   * @param solver the algorithm with its options
   */
  public LeastSquares with(LeastSquaresSolver solver) {
    return new LeastSquares(residuals, solver, loss, settings());
  }

  /**
   * Minimises a robust loss in place of the squares. The result's notes list the residuals that it
   * weighted down, and {@code detail(Loss.class)} has its scale.
   *
   * @param robust such as {@code huber(0.1)}, or {@code huber()} to estimate the scale
   */
  public LeastSquares loss(Loss robust) {
    return new LeastSquares(residuals, method, RobustLoss.of(robust), settings());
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
      return run(method, settings());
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
    return run(chosen, noted);
  }

  private Result run(LeastSquaresSolver solver, Settings said) {
    Settings settings = withDefaultStops(said, solver);
    // uncertainty(result) needs the bounds.
    List<Object> details = new ArrayList<>(Stream.ofNullable(settings.bounds()).toList());
    if (loss == null) {
      return Driver.run(
          residuals, solver, settings, result -> Proxies.noted(result, List.of(), details));
    }
    RobustRuns.Plan plan =
        plan(RobustRuns.continued(settings, residuals, loss).orElse(loss), solver, settings);
    details.add(plan.loss());
    return Driver.run(
        new RobustResiduals(residuals, plan.loss()),
        solver,
        plan.settings(),
        result -> {
          double[] values = residuals.value(result.x());
          int beyond = plan.loss().sums(values).beyond();
          String note =
              RobustRuns.note(plan.loss(), beyond, values.length, "residuals", values, i -> i);
          return Proxies.noted(result, List.of(note), details);
        });
  }

  private RobustRuns.Plan plan(RobustLoss robust, LeastSquaresSolver solver, Settings settings) {
    if (robust.hasScale()) {
      return new RobustRuns.Plan(robust, settings);
    }
    double[] start = settings.previous() == null ? settings.start() : settings.previous().x();
    start = start != null ? start : residuals.start().orElseGet(() -> new double[residuals.size()]);
    start = settings.bounds() == null ? start : settings.bounds().nearest(start);
    RobustRuns runs = new RobustRuns(solver, settings);
    double[] fitted = runs.run(residuals, solver, start).x();
    // The size of the data is unknown. The residuals at a poor start may be far larger than it.
    double size =
        Math.min(
            RobustRuns.typicalSize(residuals.value(start)),
            1e6 * RobustRuns.typicalSize(residuals.value(fitted)));
    return runs.plan(residuals, robust, List.of(fitted, start), size);
  }

  static Settings withDefaultStops(Settings settings, LeastSquaresSolver solver) {
    return settings.withDefaultStops(DefaultStops.leastSquares(solver));
  }

  @Override
  protected LeastSquares saying(Settings changed) {
    return new LeastSquares(residuals, method, loss, changed);
  }
}

package dev.secant.method.quasinewton;

import dev.secant.method.quasinewton.internal.BoundedStepper;
import dev.secant.method.quasinewton.internal.LbfgsStepper;
import dev.secant.method.quasinewton.internal.LineSearchOptions;
import dev.secant.method.quasinewton.internal.QuasiNewtonStepper;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.ArrayList;
import java.util.List;

/**
 * Limited-memory BFGS (Nocedal, "Updating quasi-Newton matrices with limited storage", 1980): the
 * direction is -Hg, where H is an initial matrix updated by the last m pairs of steps and gradient
 * changes. It holds at most 2m + 8 vectors.
 *
 * <p>Within bounds it is L-BFGS-B (Byrd, Lu, Nocedal and Zhu, "A limited memory algorithm for bound
 * constrained optimization", 1995), whose initial matrix is a multiple of the Euclidean identity.
 */
public final class Lbfgs extends LineSearchMethod<Lbfgs> {
  private static final String SINGLE_PAIRS = "single-precision pairs";
  private static final Lbfgs STANDARD =
      new Lbfgs(new LineSearchOptions()).initialMatrix(InitialMatrix.standard()).named("L-BFGS");

  private Lbfgs(LineSearchOptions options) {
    super("lbfgs", options);
  }

  /**
   * 10 pairs, {@link InitialMatrix#standard()}, a weak Wolfe search and a first trial of length 1.
   */
  public static Lbfgs standard() {
    return STANDARD;
  }

  /** Sets the number of pairs, m; by default 10. */
  public Lbfgs memory(int pairs) {
    return with(next -> next.memory = Points.requirePositive("pairs", pairs));
  }

  /**
   * Sets the initial matrix, which is renewed at every iteration; by default {@link
   * InitialMatrix#standard()}.
   */
  public Lbfgs initialMatrix(InitialMatrix matrix) {
    return with(next -> next.initialMatrix = matrix);
  }

  /**
   * Stores the pairs in single precision, which halves their memory and speeds up the iterations of
   * a large problem. Points, gradients and all sums stay in double precision, so the answer can be
   * as accurate as without it, at any scale. Very ill-conditioned problems may take more
   * iterations.
   */
  public Lbfgs singlePrecisionPairs() {
    return with(next -> next.singlePrecisionPairs = true);
  }

  @Override
  public boolean supportsBounds() {
    return true;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    if (run.bounds().isPresent()) {
      refuseWhatBoundsRuleOut();
      return BoundedStepper.start(run, options);
    }
    int size = run.problem().size();
    run.reserve(options.pairDoubles(size) + (long) QuasiNewtonStepper.WORK_VECTORS * size);
    return new LbfgsStepper(run, options, options.initialMatrix.start(run.problem()));
  }

  /** L-BFGS-B builds its model on a multiple of the identity, and finds its own first step. */
  private void refuseWhatBoundsRuleOut() {
    Lbfgs plain = STANDARD.memory(options.memory).lineSearch(options.lineSearch);
    List<String> refused = new ArrayList<>(settings());
    refused.removeAll(plain.settings());
    refused.removeAll(List.of(InitialMatrix.scalar().toString(), SINGLE_PAIRS));
    if (!refused.isEmpty()) {
      throw new IllegalArgumentException(
          name()
              + " cannot honour "
              + String.join(" or ", refused)
              + " within bounds. Use lbfgs(), with any memory and line search, or drop within(...).");
    }
  }

  @Override
  Lbfgs withOptions(LineSearchOptions changed) {
    return new Lbfgs(changed);
  }

  @Override
  List<String> ownSettings() {
    String memory = MEMORY + options.memory;
    String matrix = options.initialMatrix.toString();
    return options.singlePrecisionPairs
        ? List.of(memory, SINGLE_PAIRS, matrix)
        : List.of(memory, matrix);
  }
}

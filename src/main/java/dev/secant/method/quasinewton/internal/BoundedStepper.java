package dev.secant.method.quasinewton.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.GradientUnit;
import dev.secant.linalg.internal.Scales;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.internal.bounds.FeasibleStep;
import dev.secant.method.step.internal.globalization.Descent;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import java.util.Map;

/**
 * One run of L-BFGS-B (Byrd, Lu, Nocedal and Zhu, 1995), with the projected subspace step of
 * Morales and Nocedal (2011). An iteration reads the pairs twice: for the Cauchy point, and for the
 * step.
 */
public final class BoundedStepper extends Descent {
  /** A move that misses a bound by this fraction of itself lands on it. */
  private static final double ROUNDING = 1e-15;

  private final Bounds bounds;
  private final BoundedMemory memory;
  private final BoundedPath path;
  private final LineSearch search;
  private final GradientUnit unit = new GradientUnit();

  /** The gradient in the unit of the memory, for the model. Slopes are taken with the true one. */
  private double[] scaled;

  private double longestStep = Double.NaN;

  private BoundedStepper(Run<Objective> run, LineSearchOptions options) {
    super(run);
    this.bounds = run.bounds().orElseThrow();
    this.memory = new BoundedMemory(x.length, options.memory, options.singlePrecisionPairs);
    this.path = new BoundedPath(bounds, memory);
    this.search = options.lineSearch;
    scaled = gradient;
  }

  public static Stepper start(Run<Objective> run, LineSearchOptions options) {
    int size = run.problem().size();
    long grams = 16L * options.memory * options.memory;
    run.reserve(options.pairDoubles(size) + (VECTORS + 3L) * size + grams);
    return new BoundedStepper(run, options);
  }

  @Override
  public void step() {
    while (!tryMove()) {
      if (memory.count == 0) {
        throw failure();
      }
      run.count(Work.RESTARTS, 1);
      memory.clear();
    }
    memory.addStep(otherX, otherGradient, x, gradient, unit.factor());
    otherX = memory.storage.spare();
    otherGradient = memory.storage.spare();
  }

  private boolean tryMove() {
    scaled = unit.scale(gradient);
    double[] products = memory.products(direction, this::startPath);
    if (!Scales.isOrdinary(products[memory.count]) && unit.refit(direction)) {
      memory.clear();
      return tryMove();
    }
    // Without pairs, θ = |g| makes the first trial at most 1 long, whatever the scale of f.
    BoundedModel model = new BoundedModel(memory, Math.sqrt(products[memory.count]));
    path.walk(model, x, scaled, otherGradient, products);
    memory.freeWherePositive(otherGradient);
    double[] weights = model.subspaceWeights(path.freeProducts, path.heldProducts);
    double slope =
        Parallel.sum(
            x.length,
            (from, to) -> {
              memory.storage.combine(
                  -1 / model.theta,
                  scaled,
                  weights,
                  memory.columns,
                  memory.count,
                  otherGradient,
                  from,
                  to);
              return aim(1, from, to);
            });
    if (slope >= 0) {
      // Projection spoilt the step. Go from the Cauchy point towards it as far as the box allows.
      double fraction = Math.min(1, -Parallel.max(x.length, (from, to) -> -room(from, to)));
      slope = Parallel.sum(x.length, (from, to) -> aim(fraction, from, to));
    }
    longestStep = Double.NaN;
    return move(search, slope, 1, true).isPresent();
  }

  /** Writes the projected steepest descent, and each variable's breakpoint in otherGradient. */
  private void startPath(int from, int to) {
    for (int i = from; i < to; i++) {
      double g = scaled[i];
      boolean blocked = bounds.blocks(i, x[i], g);
      direction[i] = blocked ? 0 : -g;
      double breakpoint = Math.abs((x[i] - (g < 0 ? bounds.upper(i) : bounds.lower(i))) / g);
      otherGradient[i] = blocked ? 0 : breakpoint > 0 ? breakpoint : Double.MIN_VALUE;
    }
  }

  /**
   * Sets the trial point a fraction of the way from the Cauchy point to the subspace step, which is
   * in otherGradient, and returns the block's part of the slope.
   */
  private double aim(double fraction, int from, int to) {

    for (int i = from; i < to; i++) {
      double target;
      if (memory.active.isHeld(i)) {
        target = direction[i] == 0 ? x[i] : gradient[i] < 0 ? bounds.upper(i) : bounds.lower(i);
      } else {
        double move = otherGradient[i];
        target =
            inBox(
                i, fraction == 1 ? move : fraction * move - (1 - fraction) * path.step * scaled[i]);
      }
      otherX[i] = target;
      direction[i] = target - x[i];
    }
    return BEST.dot(gradient, direction, from, to);
  }

  private double room(int from, int to) {
    double fraction = 1;
    for (int i = from; i < to; i++) {
      double cauchy = x[i] - path.step * scaled[i];
      double rest = x[i] + otherGradient[i] - cauchy;
      if (!memory.active.isHeld(i) && rest != 0) {
        fraction =
            Math.min(fraction, ((rest > 0 ? bounds.upper(i) : bounds.lower(i)) - cauchy) / rest);
      }
    }
    return Math.max(0, fraction);
  }

  /** A variable after a move: inside its bounds, and on one that it misses only by rounding. */
  private double inBox(int i, double move) {
    double moved = x[i] + move;
    double beyond = moved + ROUNDING * move;
    return beyond <= bounds.lower(i)
        ? bounds.lower(i)
        : beyond >= bounds.upper(i) ? bounds.upper(i) : moved;
  }

  @Override
  protected void place(double step) {
    Parallel.blocks(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            otherX[i] = inBox(i, step * direction[i]);
          }
        });
  }

  @Override
  protected double longestStep() {
    if (Double.isNaN(longestStep)) {
      longestStep = Math.max(1, FeasibleStep.longest(bounds, x, direction));
    }
    return longestStep;
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = super.save();
    memory.save(saved);
    unit.save(saved);
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    super.restore(saved);
    memory.restore(saved);
    unit.restore(saved);
  }
}

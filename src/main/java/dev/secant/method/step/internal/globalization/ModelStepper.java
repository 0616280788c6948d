package dev.secant.method.step.internal.globalization;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Halts;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.LineSearch.Trial;
import dev.secant.method.step.Wolfe;
import dev.secant.method.step.internal.bounds.BoxStep;
import dev.secant.method.step.internal.subproblem.HasNewtonSystem;
import dev.secant.method.step.internal.subproblem.HessianModel;
import dev.secant.method.step.internal.subproblem.NewtonSolver;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystems;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run of a method with a quadratic model: solve for a step, search along it, learn. With a
 * trust region the step is truncated at a radius, and the search takes the place of rejecting it
 * (Nocedal and Yuan 1998), so a poor step costs no second solve.
 */
public final class ModelStepper extends Descent implements Movable, HasNewtonSystem {
  /** An upper bound on the vectors of a run, beside those of its model. */
  public static final long ALL_VECTORS = VECTORS + BoxStep.VECTORS + 12;

  /**
   * A step must achieve a fair part of its prediction, or it could cross a valley onto a plateau.
   */
  private static final LineSearch NEWTON_SEARCH = Wolfe.standard().strong().decrease(0.25);

  /**
   * With negative curvature the model sets no length, and the first radius is this fraction of a
   * Jacobi step. Fits of a Gaussian from 72 starts all stayed in the basin with 0.1; 70 did with
   * 0.3 or 1.
   */
  private static final double FIRST_RADIUS = 0.1;

  /** The radius extends to where the model is expected to have this relative error. */
  private static final double ALLOWED_ERROR = 0.01;

  private static final RadiusRule RULE = RadiusRule.LINE_SEARCH;

  /** The adaptive accuracy starts here, and grows to the limit for a Hessian or a secant model. */
  private static final double FIRST_ACCURACY = 100;

  private static final double HESSIAN_ACCURACY = 1e8;
  private static final double SECANT_ACCURACY = 1e4;

  private final HessianModel model;
  private final StepOptions options;
  private final LineSearch search;
  private final NewtonSystem system;
  private final NewtonSolver solver;
  private final @Nullable DiagonalNorm norm;
  private final @Nullable BoxStep box;
  private final ProgressMonitor divergence =
      new ProgressMonitor(ProgressMonitor.Rule.MODEL, 0, Double.POSITIVE_INFINITY);
  private double radius;
  private double firstSlope = Double.NaN;
  private double lastSlope = Double.NaN;

  private double firstSize;
  private boolean cut;

  /** Whether the system holds the Hessian at the current point. */
  private boolean linearized;

  /** The relative error of the model's last predicted decrease; 1 if that step was cut short. */
  private double modelError = 1;

  /** A stepper that solves by products with the model's matrix, in a 2-norm trust region. */
  public ModelStepper(Run<Objective> run, HessianModel model, StepOptions options) {
    this(run, model, NewtonSystems.products(run, model, options.diagonal), options, false);
  }

  /**
   * A stepper that solves through a system for the model's matrix.
   *
   * @param scaled whether the trust region's norm follows the system's diagonal, if it has one
   */
  public ModelStepper(
      Run<Objective> run,
      HessianModel model,
      NewtonSystem system,
      StepOptions options,
      boolean scaled) {
    super(run, model.objective());
    this.model = model;
    this.options = options;
    LineSearch chosen =
        Objects.requireNonNullElse(
            options.search, scaled ? NEWTON_SEARCH : Wolfe.standard().strong());
    search = options.earlyExit ? new AbandoningSearch(chosen) : chosen;
    radius = options.radius;
    model.acceptPoint();
    firstSize = sizeOfX();
    this.system = system;
    solver = new NewtonSolver(run, system, x.length);
    norm = scaled ? new DiagonalNorm(x.length, value) : null;
    box = run.bounds().map(bounds -> new BoxStep(bounds, solver, model.isHessian())).orElse(null);
  }

  /** Starts the model from that of the same method on the level below. */
  public void inherit(ModelStepper coarser) {
    model.inherit(coarser.model);
  }

  @Override
  public void step() {
    requireBounded();
    if (modelMove()) {
      return;
    }
    run.count(Work.RESTARTS, 1);
    radius = Double.POSITIVE_INFINITY;
    if (!(model.forget() && modelMove()) && !steepestMove()) {
      throw failure();
    }
  }

  @Override
  public boolean jumpTo(double[] point) {
    double trial = run.evaluate(model.objective(), point, otherGradient);
    if (!(trial < value && Double.isFinite(trial)) || Vectors.firstNonFinite(otherGradient) >= 0) {
      return false;
    }
    Vectors.copy(point, x);
    Vectors.copy(otherGradient, gradient);
    value = trial;
    model.acceptPoint();
    linearized = false;
    return true;
  }

  /** Unbounded: x has grown hugely, the gradient has not shrunk, and the decrease keeps up. */
  private void requireBounded() {
    divergence.add(Vectors.norm(gradient));
    if (divergence.mayDiverge()
        && lastSlope < 1e6 * firstSlope
        && divergence.hasDiverged(firstSize, sizeOfX())) {
      throw Halts.unbounded();
    }
  }

  @Override
  public Optional<NewtonSystem> newtonSystem() {
    if (!model.isHessian()) {
      return Optional.empty();
    }
    linearize();
    return Optional.of(system);
  }

  private void linearize() {
    if (!linearized) {
      system.moveTo(x, gradient);
      linearized = model.isHessian();
    }
  }

  private boolean modelMove() {
    linearize();
    boolean weighted = norm != null && system.hasDiagonal();
    solver.setWeights(norm != null && weighted ? norm.weights(system, x, gradient, value) : null);
    boolean plainNorm = run.problem().innerProduct().isEmpty();
    solver.setTarget(options.accuracy == StepOptions.ADAPTIVE && plainNorm ? run.targetNorm() : 0);
    cut = solve();
    if (cut && weighted && !hasRadius()) {

      radius = FIRST_RADIUS * solver.dualNorm(gradient);
      cut = solve();
    }
    // Until the model has a scale, the first trial is as long as x is large.
    boolean unscaled = options.hasTrustRegion() && (!model.hasScale() || (cut && !hasRadius()));
    double firstStep = unscaled ? sizeOfX() / Vectors.maxAbs(direction) : 1;
    return search(box == null ? firstStep : Math.min(firstStep, longestStep()));
  }

  /** Fills the direction, and says if the radius or negative curvature cut it short. */
  private boolean solve() {
    return box == null
        ? solver.step(gradient, null, radius, accuracy(), direction)
        : box.solve(x, gradient, radius, accuracy(), direction);
  }

  private boolean steepestMove() {
    if (box == null) {
      Vectors.scale(-1 / Vectors.norm(gradient), gradient, direction);
    } else {
      box.steepest(x, gradient, 1, direction);
    }
    if (!model.isHessian()) {
      model.prepare(x, gradient);
    }
    cut = true;
    return search(1);
  }

  private boolean search(double firstStep) {
    double slope = Vectors.dot(gradient, direction);
    double before = value;
    Optional<Trial> found = move(search, slope, firstStep, false);
    if (found.isEmpty()) {
      return false;
    }
    linearized = false;
    double step = found.get().step();
    double ratio = (value - before) / (step * slope);
    modelError = cut || step != 1 ? 1 : Math.abs(2 * ratio - 1);
    if (options.hasTrustRegion()) {
      resize(step, ratio);
    }
    firstSlope = Double.isNaN(firstSlope) ? step * slope : firstSlope;
    lastSlope = step * slope;
    Vectors.combine(1, x, -1, otherX, otherX);
    Vectors.combine(1, gradient, -1, otherGradient, otherGradient);
    model.recordStep(step == 1);
    // Conjugate gradients end where dᵀBd = -gᵀd.
    model.learn(otherX, otherGradient, -step * step * slope);
    return true;
  }

  /**
   * Sets the radius from the step that was taken.
   *
   * @param ratio the change of f over its first-order prediction: a half at the least of a parabola
   */
  private void resize(double step, double ratio) {
    double length = step * solver.norm(direction);
    radius =
        step < 1 || !hasRadius()
            ? RULE.afterBacktracking(length, 1)
            : RULE.afterFullStep(radius, length, ratio);
    if (norm != null) {
      // The model's relative error grows about in proportion to the step.
      radius = Math.max(radius, length * ALLOWED_ERROR / Math.max(modelError, Math.ulp(1.0)));
    }
    run.record("radius", radius);
  }

  /**
   * Solves more closely as the steps shrink, which keeps the convergence superlinear, and where the
   * model has predicted well.
   */
  private double accuracy() {
    if (options.accuracy != StepOptions.ADAPTIVE) {
      return options.accuracy;
    }
    double progress = Math.sqrt(firstSlope / lastSlope);
    if (norm != null) {
      progress = Math.max(progress, 1 / modelError);
    }
    return progress > FIRST_ACCURACY
        ? Math.min(progress, model.isHessian() ? HESSIAN_ACCURACY : SECANT_ACCURACY)
        : FIRST_ACCURACY;
  }

  private boolean hasRadius() {
    return radius < Double.POSITIVE_INFINITY;
  }

  private double sizeOfX() {
    return Math.max(1, Vectors.maxAbs(x));
  }

  @Override
  protected void place(double step) {
    if (box == null) {
      super.place(step);
    } else if (step == 1) {
      Vectors.copy(box.target, otherX);
    } else {
      box.place(x, step, direction, otherX);
    }
  }

  @Override
  protected double longestStep() {
    return box == null ? super.longestStep() : box.longest(x, direction);
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = super.save();
    saved.put("region", new double[] {radius, firstSlope, lastSlope});
    saved.put(
        "drift",
        new double[] {
          divergence.lowestMeasure(), divergence.stepsWithoutLowerMeasure(), firstSize
        });
    if (norm != null) {
      saved.put("scaledRegion", new double[] {modelError, norm.firstValue});
    }
    system.save(saved);
    model.save(saved);
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    super.restore(saved);
    double[] region = saved.get("region");
    double[] drift = saved.get("drift");
    if (region != null && drift != null) {
      radius = region[0];
      firstSlope = region[1];
      lastSlope = region[2];

      divergence.restore(0, drift[0], 0, 0, drift[1]);
      firstSize = drift[2];
    }
    model.restore(saved);
    double[] scaled = saved.get("scaledRegion");
    if (norm != null && scaled != null) {
      modelError = scaled[0];
      norm.firstValue = scaled[1];
    } else if (norm != null) {
      // The stored radius is in the 2-norm.
      radius = options.radius;
    }
    system.restore(saved, x, gradient);
    linearized = false;
  }
}

package dev.secant.method.constrained.internal.interior;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.method.constrained.internal.model.PatternGrew;
import dev.secant.method.constrained.internal.model.Perturbation;
import dev.secant.method.constrained.internal.model.Scaling;
import dev.secant.method.constrained.internal.verdict.Asymptote;
import dev.secant.method.constrained.internal.verdict.Certifier;
import dev.secant.method.constrained.internal.verdict.KktError;
import dev.secant.method.constrained.internal.verdict.Outcomes;
import dev.secant.method.constrained.internal.verdict.Solution;
import dev.secant.method.internal.Halts;
import dev.secant.method.internal.Saved;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run of the interior-point method: the barrier method, its restoration phase, and what to do
 * when both fail. Iteration 0 is the user's start, and the first step begins inside the bounds.
 */
public final class InteriorPointStepper implements Stepper, Certifier {
  /** A run begins again, in a new scaling, at most this often. */
  private static final int MOST_RESTARTS = 4;

  private static final int MOST_ESCAPES = 20;

  /**
   * Up to this size every solution is probed for a lower point, and beyond it only a doubtful one.
   */
  private static final int ALWAYS_PROBED = 300;

  /** Variables that have grown by this factor have diverged. */
  private static final double DIVERGED = 1e20;

  /** Scaled residuals below this leave nothing to restore. */
  private static final double NEARLY_FEASIBLE = 1e-11;

  private final Run<Objective> run;
  private final double[] firstSizes;
  private final double firstValue;
  private final Solution shown;

  /** The best end of an attempt that failed. */
  private final Solution best;

  private Halt bestOutcome = Outcomes.stalled();
  private LiftedModel model;
  private @Nullable Attempt attempt;
  private @Nullable Restoration restoration;

  /** Where the next step begins a new attempt, and with what μ. */
  private double @Nullable [] nextStart;

  private double nextMu = Attempt.FIRST_MU;

  /** Whether the model has been evaluated away from the method's point. */
  private boolean stale;

  /** Whether the point shown is the main method's, after a step of it. */
  private boolean measured;

  private int steps;
  private int restarts;
  private int escapes;
  private double valueAtEscape = Double.POSITIVE_INFINITY;
  private double valueHalfwayOut = Double.NaN;

  public InteriorPointStepper(Run<Objective> run) {
    this.run = run;
    model = LiftedModel.of(run);
    shown = new Solution(model);
    best = new Solution(model);
    nextStart = run.start();
    firstSizes = Scaling.ofVariables(model, run.start());
    run.record("barrier", Attempt.FIRST_MU);
    withGrowingPatterns(this::showStart);
    firstValue = shown.value;
  }

  private void showStart() {
    double[] z = Arrays.copyOf(run.start(), model.size);
    double value = model.evaluate(z);
    if (Double.isFinite(value)
        && Vectors.firstNonFinite(model.values) < 0
        && model.differentiate()) {
      shown.set(model, z, value, new double[model.rows]);
    } else {
      Attempt first = begin(run.start());
      show(first, new double[model.rows]);
    }
  }

  private void withGrowingPatterns(Runnable work) {
    while (true) {
      try {
        work.run();
        return;
      } catch (PatternGrew grew) {
        model = model.regrown();
        if (attempt != null) {
          startAgain(shown.x, attempt.method.mu);
        }
      }
    }
  }

  private void startAgain(double[] x, double mu) {
    nextStart = x.clone();
    nextMu = mu;
  }

  /** Begins near x, or farther from it if the functions are undefined there. */
  private Attempt begin(double[] x) {
    attempt = null;
    restoration = null;

    Attempt begun = Attempt.at(model, x, firstSizes, nextMu, run::poll);
    for (int k = 0; begun == null && k < 8; k++) {
      begun =
          Attempt.at(
              model,
              Perturbation.of(model, x, k < 2 ? 0.1 : k / 2.0, k, k % 2 == 0),
              firstSizes,
              nextMu,
              run::poll);
      if (begun != null) {
        run.note("A function is undefined or not smooth at the start, so the run began beside it.");
      }
    }
    if (begun == null) {
      throw Outcomes.undefinedStart(run.problem(), x);
    }
    attempt = begun;
    nextStart = null;
    stale = false;
    return begun;
  }

  @Override
  public void step() {
    measured = false;
    withGrowingPatterns(this::advance);
    steps++;
  }

  private void advance() {
    Attempt current = nextStart != null ? begin(nextStart) : Objects.requireNonNull(attempt);
    if (restoration != null) {
      restore(current, restoration);
      return;
    }
    BarrierMethod method = current.method;
    if (stale) {
      method.refresh();
      stale = false;
    }
    // Exact curvature pays near the solution, and when the updates are slow to get there.
    boolean wantsAccuracy = current.test.relaxed <= 1e-3 && steps > 0;
    if ((wantsAccuracy || steps > 50 + 2 * model.variables)
        && model.approximation().switchToDifferences()) {
      method.refresh();
    }
    if (current.error <= KktError.TOLERANCE) {
      method.leastMu = Math.min(method.leastMu, 0.1 * method.mu); // A named stop asks for more.
    }
    current.unstick();
    boolean moved = method.iterate();
    current.measure();
    show(current, current.y);
    measured = !method.isTentative();
    run.record("barrier", method.mu);

    run.record("step", moved ? method.alpha : 0);
    requireBounded(current);
    if (nextStart == null
        && !isCandidate()
        && (!moved || (method.tinySteps > 3 && method.mu <= method.leastMu))) {
      recover(current);
    }
  }

  private void show(Attempt current, double[] y) {
    shown.set(model, current.problem.z, current.problem.userValue, y);
    shown.infeasibility = current.test.infeasibility;
  }

  /** Unbounded, unless the value has levelled off while the variables grew from 1e10 to 1e20. */
  private void requireBounded(Attempt current) {
    int largest = 0;
    double size = 0;
    for (int j = 0; j < shown.x.length; j++) {
      double growth = model.isFixed(j) ? 0 : Math.abs(shown.x[j]) / Math.max(1, firstSizes[j]);
      largest = growth > size ? j : largest;
      size = Math.max(size, growth);
    }
    if (size < Math.sqrt(DIVERGED) || Double.isNaN(valueHalfwayOut)) {
      valueHalfwayOut = shown.value;
    }
    if (size < DIVERGED && current.method.point.value > -DIVERGED * DIVERGED * DIVERGED) {
      return;
    }
    boolean feasible = shown.infeasibility <= KktError.TOLERANCE;
    double fall = valueHalfwayOut - shown.value;
    if (feasible && (size < DIVERGED || fall > 0.5 * Math.abs(firstValue - valueHalfwayOut))) {
      measured = false;
      throw Outcomes.unbounded();
    }
    if (feasible || size > DIVERGED * DIVERGED) {
      restart(
          Perturbation.of(model, run.start(), 0.1, restarts, false),
          Outcomes.diverges(run.problem(), largest));
    }
  }

  /** After the line search has failed, or the steps have become tiny. */
  private void recover(Attempt current) {
    BarrierMethod method = current.method;
    if (model.approximation().switchToDifferences()) {
      method.refresh();
    } else if (current.holdsRelaxed()) {
      throw Halts.roundingLimit();
    } else if (current.test.relaxed <= KktError.TOLERANCE) {
      method.setBarrier(1e-2 * method.mu);
    } else if (current.resetsMultipliers()) {
      measured = false;
    } else if (Vectors.maxAbs(method.point.residuals) > NEARLY_FEASIBLE && method.tinySteps == 0) {
      restoration = new Restoration(method, current.matrix, false);
    } else {
      restart(shown.x, Outcomes.stalled());
    }
  }

  private void restart(double[] x, Halt otherwise) {
    if (shown.isBetterThan(best, Constraints.of(run.problem()))) {
      best.copy(shown);
      bestOutcome = otherwise;
    }
    if (restarts++ >= MOST_RESTARTS) {
      shown.copy(best);
      measured = false;
      throw bestOutcome;
    }
    run.count(Work.RESTARTS, 1);
    startAgain(x, Attempt.FIRST_MU);
  }

  private void restore(Attempt current, Restoration phase) {
    Restoration.Outcome outcome = phase.step();
    current.test.measureFeasibility(current.problem.z);
    Arrays.fill(current.y, 0);
    show(current, current.y);
    run.record("step", phase.method.alpha);
    if (outcome == Restoration.Outcome.UNDER_WAY) {
      return;
    }
    restoration = null;
    boolean feasible = shown.infeasibility <= KktError.TOLERANCE;
    if (outcome == Restoration.Outcome.RESTORED && !phase.form.leastSquares) {
      return;
    }
    if (outcome == Restoration.Outcome.RESTORED || feasible) {
      restart(shown.x, Outcomes.stalled());
    } else if (!phase.form.leastSquares) {
      // Least squares from beside this point leaves a saddle of the violation, or finds its least.
      nextMu = 1e-3 * Attempt.FIRST_MU;
      Attempt beside = begin(Perturbation.of(model, shown.x, 1e-2, restarts, false));
      restoration = new Restoration(beside.method, beside.matrix, true);
    } else if (outcome == Restoration.Outcome.STATIONARY) {
      restarts = model.hasLinearConstraints() ? MOST_RESTARTS : restarts + 1;
      Halt infeasible = Outcomes.infeasible(run.problem(), model, current.test, current.problem.z);
      restart(Perturbation.of(model, run.start(), 0.1 * restarts, restarts, false), infeasible);
    } else {
      restart(shown.x, Outcomes.stalled());
    }
  }

  @Override
  public Optional<double[]> betterPoint() {
    return Optional.ofNullable(
        escapes > 0 && restarts <= MOST_RESTARTS && measured ? nextStart : null);
  }

  @Override
  public boolean isCandidate() {
    return measured
        && attempt != null
        && (attempt.error <= KktError.TOLERANCE || attempt.isDegenerate());
  }

  @Override
  public double certify(boolean halted) {
    Attempt current = attempt;
    if (current == null || !measured || nextStart != null) {
      return Double.POSITIVE_INFINITY;
    }
    boolean strict = current.error <= KktError.TOLERANCE;
    double error =
        strict || !((halted && current.holdsRelaxed()) || current.isDegenerate())
            ? current.error
            : current.test.relaxed;
    if (!(error <= KktError.TOLERANCE)) {
      return error;
    }
    if (!halted && model.approximation().switchToDifferences()) {
      stale = true;
      return Double.POSITIVE_INFINITY;
    }
    stale = true;
    double[] z = current.problem.z.clone();
    int runaway = Asymptote.runaway(model, current.test, z, run.start());
    if (runaway >= 0) {
      measured = false;
      throw Outcomes.diverges(run.problem(), runaway);
    }
    if (findsLowerPoint(current)) {
      return Double.POSITIVE_INFINITY;
    }
    return Math.min(KktError.TOLERANCE, Math.max(error, polish(current, z, strict)));
  }

  /** If so, the next step begins there. */
  private boolean findsLowerPoint(Attempt current) {
    BarrierMethod method = current.method;
    boolean doubtful = method.system.shift > 0;
    if (!doubtful && current.problem.size() > ALWAYS_PROBED) {
      return false;
    }
    double factor = current.problem.scaling.objective();
    double decrease = new CurvatureProbe(method).search(current.test.scale);
    if (decrease == 0) {
      return false;
    }
    if (escapes++ >= MOST_ESCAPES || shown.value >= valueAtEscape - 1e-3 * decrease / factor) {
      if (!doubtful) {
        return false; // A strict local minimum, with a lower one nearby.
      }
      measured = false;
      throw Outcomes.saddle();
    }
    valueAtEscape = shown.value;
    startAgain(
        Arrays.copyOf(current.problem.z, model.variables),
        Math.min(Attempt.FIRST_MU, 1e-2 * decrease));
    return true;
  }

  /**
   * Shows the point with its active bounds met exactly and its inactive multipliers 0, if the test
   * holds there too. Returns the measure of that point, or 0 if the point stays.
   */
  private double polish(Attempt current, double[] z, boolean strict) {
    double[] y = current.y.clone();
    KktError test = current.test;
    double value = shown.value;
    test.clearInactive(y);
    if (test.moveOntoBounds(z) || !Arrays.equals(z, current.problem.z)) {
      value = model.evaluate(z);
      if (!Double.isFinite(value) || !model.differentiate()) {
        return 0;
      }
    }
    model.completeMultipliers(1, y);
    test.measure(z, y);
    double error = strict ? test.strict : test.relaxed;
    if (!(error <= KktError.TOLERANCE)) {
      return 0;
    }
    shown.set(model, z, value, y);
    return error;
  }

  @Override
  public double[] x() {
    return shown.x;
  }

  @Override
  public double value() {
    return shown.value;
  }

  @Override
  public Optional<double[]> gradient() {
    return Optional.of(shown.gradient);
  }

  @Override
  public Optional<double[]> multipliers() {
    return Optional.of(shown.multipliers);
  }

  @Override
  public Optional<double[]> constraintValues() {
    return Optional.of(shown.constraints);
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = new LinkedHashMap<>();
    if (attempt != null && restoration == null && nextStart == null && restarts <= MOST_RESTARTS) {
      saved.put("multipliers", shown.multipliers);
      saved.put("steps", new double[] {steps});
      attempt.save(saved);
    }
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] y = saved.get("multipliers");
    if (y == null || y.length != model.constraints) {
      return;
    }
    double[] z = Arrays.copyOf(shown.x, model.size);
    double value = model.evaluate(z);
    model.differentiate();
    shown.set(model, z, value, Arrays.copyOf(y, model.rows));
    attempt = Attempt.restored(model, shown.x, saved, run::poll);
    if (attempt != null) {
      nextStart = null;
      steps = (int) Saved.require(saved, "steps")[0];
      attempt.measureFirstOrder();
    } else {
      nextStart = shown.x.clone();
    }
  }
}

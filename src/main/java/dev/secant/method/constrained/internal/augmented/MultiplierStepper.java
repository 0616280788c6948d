package dev.secant.method.constrained.internal.augmented;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.method.constrained.internal.model.Perturbation;
import dev.secant.method.constrained.internal.model.Scaling;
import dev.secant.method.constrained.internal.verdict.KktError;
import dev.secant.method.constrained.internal.verdict.Outcomes;
import dev.secant.method.constrained.internal.verdict.Solution;
import dev.secant.method.internal.Halts;
import dev.secant.method.internal.Saved;
import dev.secant.method.multilevel.Multilevel;
import dev.secant.method.multilevel.internal.refinement.ForwardingRun;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.Objective;
import dev.secant.run.Halt;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run of the augmented Lagrangian method. Each step is one of the inner minimiser. */
public final class MultiplierStepper implements Stepper {
  /** A subproblem is solved when its gradient has fallen by this factor. */
  private static final double INNER_DECREASE = 1e-2;

  private static final int MOST_INNER_STEPS = 500;

  /** The penalties grow by {@link #GROWTH} unless a subproblem cuts the gaps by this factor. */
  private static final double GAP_DECREASE = 0.1;

  private static final double GROWTH = 10;

  /** A gap that survives this much growth of the penalties cannot be closed. */
  private static final double LARGEST_GROWTH = 1e14;

  /** Gaps below this fraction of their constraints' terms need no larger penalty. */
  private static final double NEGLIGIBLE_GAP = 1e-12;

  /** The run ends after this many subproblems in a row that allow no step. */
  private static final int MOST_IDLE = 6;

  private final Run<Objective> run;
  private final AugmentedFunction function;
  private final Minimizer minimizer;
  private final Solution shown;
  private final double[] work;

  /** The size of each constraint's terms at the start. */
  private final double[] sizes;

  /** The largest entry of each column of the Jacobian at the start. */
  private final double[] firstPulls;

  private @Nullable Stepper inner;
  private double[] innerStart;
  private double target;
  private int innerSteps;
  private boolean moved;
  private boolean perturbed;
  private double growth = 1;
  private double lastGap = Double.POSITIVE_INFINITY;

  /** Chooses the inner minimiser if none is given. */
  public MultiplierStepper(Run<Objective> run, @Nullable Minimizer given) {
    this.run = run;
    function = new AugmentedFunction(run, given == null || given instanceof Multilevel);
    Minimizer standard =
        function.hasStencil() ? Multilevel.standard().meshRefinement(false) : Lbfgs.standard();
    minimizer =
        given == null || (given instanceof Multilevel && function.hasStencil()) ? standard : given;
    shown = new Solution(function.model);
    innerStart = run.start();
    work = new double[innerStart.length];
    firstPulls = new double[function.z.length];
    sizes = new double[function.gaps.length];
    if (Double.isNaN(function.evaluate(innerStart, work))) {
      throw Outcomes.undefinedStart(run.problem(), innerStart);
    }
    choosePenalties();
    Arrays.fill(function.estimates, 0);
    show();
    run.record("penalty", growth);
  }

  /** Missing a constraint by the size of its terms costs ten times the size of the objective's. */
  private void choosePenalties() {
    LiftedModel model = function.model;
    double[] units = Scaling.of(model, Scaling.ofVariables(model, function.z), false).variables();
    double objectiveSize = 0;
    Arrays.fill(sizes, 0);
    for (int j = 0; j < model.size; j++) {
      double size = Math.max(units[j], Math.abs(function.z[j]));
      objectiveSize += Math.abs(model.gradient[j]) * size;
      for (int k = model.jacobian.col_idx[j]; k < model.jacobian.col_idx[j + 1]; k++) {
        firstPulls[j] = Math.max(firstPulls[j], Math.abs(model.jacobian.nz_values[k]));
        if (model.jacobian.nz_rows[k] < sizes.length) {
          sizes[model.jacobian.nz_rows[k]] += Math.abs(model.jacobian.nz_values[k]) * size;
        }
      }
    }
    objectiveSize =
        objectiveSize > 0
            ? objectiveSize
            : function.objectiveValue != 0 ? Math.abs(function.objectiveValue) : 1;
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = Math.max(sizes[i], Math.abs(function.gaps[i]));
      sizes[i] = sizes[i] > 0 ? sizes[i] : 1;
      function.penalties[i] = GROWTH * objectiveSize / (sizes[i] * sizes[i]);
    }
  }

  private void show() {
    shown.set(function.model, function.z, function.objectiveValue, function.estimates);
  }

  @Override
  public void step() {
    for (int idle = 0; idle < MOST_IDLE; ) {
      Stepper current = inner == null ? startInner() : inner;
      try {
        current.step();
        moved = true;
        function.moveTo(current.x(), work);
        show();
        if (++innerSteps >= MOST_INNER_STEPS || norm(current) <= target) {
          updateMultipliers();
        }
        return;
      } catch (Halt halt) {
        switch (halt.status()) {
          case UNBOUNDED -> retreat(current);
          case ROUNDING_LIMIT, STEP_FAILED, STALLED, BREAKDOWN, NOT_FINITE -> {
            function.moveTo(shown.x, work);
            show();
            if (!moved && !perturbed && idle > 0) {
              leaveStationaryStart();
              return;
            }
            idle += updateMultipliers() && growth > 1e4 ? 0 : 1;
          }
          default -> throw halt;
        }
      }
    }
    throw isFeasible() ? Halts.roundingLimit() : Outcomes.stalled();
  }

  /** At a start such as 0, every gradient may vanish. */
  private void leaveStationaryStart() {
    perturbed = true;
    double[] beside = Perturbation.of(function.model, shown.x, 0.1, 0, true);
    Arrays.fill(function.multipliers, 0);
    innerStart = Double.isNaN(function.evaluate(beside, work)) ? innerStart : beside;
    function.moveTo(innerStart, work);
    choosePenalties();
    function.evaluate(innerStart, work);
    show();
    inner = null;
    growth = 1;
    lastGap = Double.POSITIVE_INFINITY;
  }

  private Stepper startInner() {
    Stepper started = minimizer.start(new InnerRun());
    target = INNER_DECREASE * norm(started);
    innerSteps = 0;
    inner = started;
    return started;
  }

  private double norm(Stepper stepper) {
    double[] gradient = stepper.gradient().orElseThrow();
    run.bounds().ifPresent(box -> box.projectGradient(stepper.x(), gradient, work));
    return Vectors.norm(run.bounds().isPresent() ? work : gradient);
  }

  /** Ends a subproblem at the point last evaluated. Returns whether the penalties have grown. */
  private boolean updateMultipliers() {
    double gap = 0;
    for (int i = 0; i < sizes.length; i++) {
      gap = Math.max(gap, Math.abs(function.gaps[i]) / sizes[i]);
    }
    boolean grows = gap > GAP_DECREASE * lastGap && gap > NEGLIGIBLE_GAP;
    if (grows && growth >= LARGEST_GROWTH) {
      if (isFeasible()) {
        throw Halts.roundingLimit();
      }
      throw isViolationLeast()
          ? Outcomes.infeasible(run.problem(), function.model, feasibility(), function.z)
          : Outcomes.stalled();
    }
    System.arraycopy(function.estimates, 0, function.multipliers, 0, sizes.length);
    lastGap = gap;
    innerStart = shown.x.clone();
    inner = null;
    if (grows) {
      grow(GROWTH);
    }
    return grows;
  }

  /** The subproblem is unbounded. If that is at infeasible points, the penalties were too weak. */
  private void retreat(Stepper diverged) {
    function.moveTo(diverged.x(), work);
    if (isFeasible()) {
      throw Outcomes.unbounded();
    }
    if (growth >= LARGEST_GROWTH) {
      throw Outcomes.stalled();
    }
    grow(GROWTH * GROWTH);
    inner = null;
    function.evaluate(innerStart, work);
    show();
  }

  private void grow(double factor) {
    growth *= factor;
    Vectors.scale(factor, function.penalties, function.penalties);
    run.record("penalty", growth);
  }

  /**
   * Whether each variable is held by a bound, or the constraints' pulls on it cancel, or they have
   * all but vanished since the start. Otherwise the inner minimiser has merely failed.
   */
  private boolean isViolationLeast() {
    LiftedModel model = function.model;
    double largest = Vectors.maxAbs(function.estimates);
    for (int j = 0; j < model.variables; j++) {
      double pull = 0;
      double terms = 0;
      for (int k = model.jacobian.col_idx[j]; k < model.jacobian.col_idx[j + 1]; k++) {
        double term = model.jacobian.nz_values[k] * function.estimates[model.jacobian.nz_rows[k]];
        pull += term;
        terms += Math.abs(term);
      }
      boolean held = function.z[j] == (pull > 0 ? model.upper[j] : model.lower[j]);
      if (!held
          && Math.abs(pull) > 1e-3 * terms
          && Math.abs(pull) > 1e-6 * firstPulls[j] * largest) {
        return false;
      }
    }
    return true;
  }

  private KktError feasibility() {
    LiftedModel model = function.model;
    KktError test =
        new KktError(model, Scaling.of(model, Scaling.ofVariables(model, run.start()), false));
    test.measureFeasibility(function.z);
    return test;
  }

  private boolean isFeasible() {
    return feasibility().infeasibility <= KktError.TOLERANCE;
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
    return Map.of(
        "multipliers", function.multipliers,
        "estimates", shown.multipliers,
        "penalties", function.penalties,
        "sizes", sizes,
        "outer", new double[] {growth, lastGap});
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    if (Saved.require(saved, "multipliers").length != sizes.length) {
      return;
    }
    Vectors.copy(Saved.require(saved, "multipliers"), function.multipliers);
    Vectors.copy(Saved.require(saved, "penalties"), function.penalties);
    Vectors.copy(Saved.require(saved, "sizes"), sizes);
    growth = Saved.require(saved, "outer")[0];
    lastGap = Saved.require(saved, "outer")[1];
    System.arraycopy(Saved.require(saved, "estimates"), 0, function.estimates, 0, sizes.length);
    show();
  }

  /** The run as the inner minimiser sees it. The model counts the evaluations. */
  private final class InnerRun extends ForwardingRun {
    InnerRun() {
      super(run);
    }

    @Override
    public Objective problem() {
      return function;
    }

    @Override
    public double[] start() {
      return innerStart.clone();
    }

    @Override
    public List<Stop> stops() {
      return List.of();
    }

    @Override
    public double targetNorm() {
      return 0;
    }

    @Override
    public void measureAgainst(double norm) {}

    @Override
    public double evaluate(Objective objective, double[] x, double[] gradient) {
      return objective.evaluate(x, gradient);
    }
  }
}

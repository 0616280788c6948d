package dev.secant.run.internal;

import dev.secant.formula.FormulaException;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.WorkArrays;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.SolveException;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** The state of one run that is not the method's: counts of work, the clock, budgets and notes. */
final class RunContext<P extends Problem> implements Run<P>, WorkArrays.Owner {
  final Map<String, Double> recorded = new LinkedHashMap<>();
  final Set<String> notes = new LinkedHashSet<>();
  final List<Object> details = new ArrayList<>();
  double referenceNorm = Double.NaN;

  /** Off at the start and the end, so that every result has a value. */
  boolean budgeted;

  /** Off while the result is put together. */
  boolean interruptible = true;

  private final WorkArrays arrays = WorkArrays.open();
  private final P problem;
  private final String title;
  Origin origin;
  private final Settings settings;
  private final @Nullable DifferencedObjective differenced;
  private final Thread thread = Thread.currentThread();
  private final AtomicLongArray counts = new AtomicLongArray(Work.values().length);
  private long began = System.nanoTime();
  private final double evaluationLimit;
  private final double secondsLimit;
  private volatile boolean interrupted;

  /** Where the method starts: at the origin, or at a better point that was found for it. */
  double[] methodStart;

  /** The maker of the default test, if the run has one among its stops. */
  @Nullable Examiner examiner;

  RunContext(P problem, String title, Origin origin, Settings settings) {
    this.problem = problem;
    this.title = title;
    this.origin = origin;
    methodStart = origin.x();
    this.settings = settings;
    differenced = problem.structure(DifferencedObjective.class).orElse(null);
    evaluationLimit = limit(Status.EVALUATION_LIMIT) + origin.spent("evaluations");
    secondsLimit = limit(Status.TIME_LIMIT) + origin.spent("seconds");
    notes.addAll(settings.notes());
    if (differenced != null) {
      notes.add(DifferencedObjective.NOTE);
    }
  }

  /**
   * Carries on the counts and the clock of an earlier run. Evaluating its last point again is not
   * counted.
   */
  void continueFrom(Progress progress) {
    for (Work work : Work.values()) {
      counts.set(work.ordinal(), progress.counts().getOrDefault(work, 0L));
    }
    began -= (long) (1e9 * progress.last("seconds"));
    referenceNorm = progress.referenceNorm();
  }

  void interrupt() {
    interrupted = true;
  }

  long evaluations() {
    return counts.get(Work.EVALUATIONS.ordinal());
  }

  double seconds() {
    return 1e-9 * (double) (System.nanoTime() - began);
  }

  Map<Work, Long> counts() {
    Map<Work, Long> all = new EnumMap<>(Work.class);
    for (Work work : Work.values()) {
      all.put(work, counts.get(work.ordinal()));
    }
    return all;
  }

  @Override
  public P problem() {
    return problem;
  }

  @Override
  public double[] start() {
    return methodStart.clone();
  }

  @Override
  public Optional<Bounds> bounds() {
    return Optional.ofNullable(settings.bounds());
  }

  @Override
  public List<Stop> stops() {
    return settings.stops();
  }

  @Override
  public double targetNorm() {
    double target = examiner == null ? 0 : examiner.targetNorm(referenceNorm);
    for (Stop stop : stops()) {
      double enough =
          switch (Rule.of(stop).norm()) {
            case ABSOLUTE, LARGEST_ENTRY -> stop.limit();
            case RELATIVE -> stop.limit() * referenceNorm;
            case NONE -> 0;
          };
      target = enough > target ? enough : target;
    }
    return target;
  }

  @Override
  public void measureAgainst(double norm) {
    referenceNorm = norm;
  }

  @Override
  public double evaluate(Objective objective, double[] x, double[] gradient) {
    try {
      if (differenced != null && objective == problem) {
        return differenced.evaluate(
            x, gradient, origin.firstStart(), settings.bounds(), () -> count(Work.EVALUATIONS, 1));
      }
      count(Work.EVALUATIONS, 1);
      return objective.evaluate(x, gradient);
    } catch (RuntimeException thrown) {
      throw budgeted ? thrown : explain(thrown, 0);
    }
  }

  @Override
  public void evaluate(VectorFunction function, double[] x, double[] outputs) {
    count(Work.EVALUATIONS, 1);
    try {
      function.evaluate(x, outputs);
    } catch (RuntimeException thrown) {
      throw budgeted ? thrown : explain(thrown, 0);
    }
  }

  /** Adds the iteration to an exception, unless it only says that the run was interrupted. */
  RuntimeException explain(RuntimeException thrown, int iteration) {
    if (thrown instanceof Halt
        || thrown instanceof SolveException
        || thrown instanceof FormulaException) {
      return thrown;
    }
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof InterruptedException || isInterrupted()) {
        return interruption();
      }
    }
    return new SolveException(problem.name(), iteration, thrown);
  }

  @Override
  public void count(Work work, long amount) {
    poll();
    if (budgeted && work == Work.EVALUATIONS && evaluations() + amount > evaluationLimit) {
      throw spent(Status.EVALUATION_LIMIT);
    }
    counts.addAndGet(work.ordinal(), amount);
  }

  @Override
  public void poll() {
    if (interruptible && isInterrupted()) {
      throw interruption();
    }
    if (budgeted && secondsLimit < Double.POSITIVE_INFINITY && seconds() >= secondsLimit) {
      throw spent(Status.TIME_LIMIT);
    }
  }

  /** The end of the run for a budget with this outcome. */
  Halt spent(Status outcome) {
    Stop budget = stops().stream().filter(s -> s.outcome() == outcome).findFirst().orElseThrow();
    return new Halt(
        outcome,
        "The budget of "
            + Figures.exact(limit(outcome))
            + " "
            + (limit(outcome) == 1 ? budget.name().replaceFirst("s$", "") : budget.name())
            + " is spent. Raise it, or go on with .from(result).");
  }

  @Override
  public void record(String column, double value) {
    recorded.put(column, value);
  }

  @Override
  public void note(String sentence) {
    notes.add(sentence);
  }

  @Override
  public void attach(Object detail) {
    details.removeIf(older -> older.getClass() == detail.getClass());
    details.add(detail);
  }

  @Override
  public void reserve(long doubles) {
    Heap.reserve(title, doubles);
  }

  @Override
  public WorkArrays workArrays() {
    return arrays;
  }

  boolean isInterrupted() {
    return interrupted || thread.isInterrupted();
  }

  private static Halt interruption() {
    return new Halt(Status.INTERRUPTED, "Interrupted. Go on with .from(result).");
  }

  private double limit(Status outcome) {
    return stops().stream()
        .filter(stop -> stop.outcome() == outcome)
        .mapToDouble(Stop::limit)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}

package dev.secant.method.constrained.internal;

import dev.secant.method.constrained.internal.interior.Audit;
import dev.secant.method.constrained.internal.verdict.Certifier;
import dev.secant.method.constrained.internal.verdict.KktError;
import dev.secant.problem.Objective;
import dev.secant.run.Halt;
import dev.secant.run.History;
import dev.secant.run.Iterate;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.internal.Examiner;
import dev.secant.run.internal.Rule;
import dev.secant.run.internal.Rules;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The default test of a constrained problem. The interior-point method makes it with its own
 * derivatives and factors. The point and multipliers of any other method get an {@link Audit}.
 */
public final class KktExaminer implements Examiner {
  private static final int ITERATIONS = 10_000;

  /** Another method's point is first tested when its gradient has fallen by this factor. */
  private static final double FIRST_DECREASE = 1e-4;

  /** After a test that fails, the gradient or the violation must fall by this factor again. */
  private static final double NEXT_DECREASE = 0.1;

  private final Run<Objective> run;
  private final double[] start;
  private @Nullable Audit audit;
  private double largestNorm;
  private double normAtTest = Double.POSITIVE_INFINITY;
  private double violationAtTest = Double.POSITIVE_INFINITY;
  private int iterationAtTest;

  private KktExaminer(Run<Objective> run, double[] start) {
    this.start = start;
    this.run = run;
  }

  /** The stops of a constrained sentence that names none. */
  @SuppressWarnings("unchecked")
  public static List<Stop> defaultStops() {
    return List.of(
        Rule.examined(
            KktError.NAME,
            KktError.TOLERANCE,
            (run, start) -> new KktExaminer((Run<Objective>) run, start)),
        Rules.iterations(ITERATIONS));
  }

  @Override
  public double targetNorm(double referenceNorm) {
    return 0;
  }

  @Override
  public boolean isDue(Iterate at, double referenceNorm) {
    return at.gradientNorm() <= FIRST_DECREASE * referenceNorm;
  }

  @Override
  public boolean isDue(Stepper stepper, Iterate at, double referenceNorm) {
    if (stepper instanceof Certifier certifier) {
      return certifier.isCandidate();
    }
    double norm = at.gradientNorm();
    largestNorm = Math.max(largestNorm, norm);
    boolean fell =
        norm < NEXT_DECREASE * normAtTest
            || at.recorded("violation") < NEXT_DECREASE * violationAtTest;
    return (fell && norm <= FIRST_DECREASE * largestNorm)
        || at.iteration() > 2 * iterationAtTest + 10;
  }

  @Override
  public Verdict examine(Stepper stepper, Iterate at, @Nullable Halt halt, boolean mayMove) {
    if (halt != null && (halt.status() == Status.UNBOUNDED || halt.status() == Status.NOT_FINITE)) {
      return new Failed(halt);
    }
    try {
      return test(stepper, at, halt, mayMove);
    } catch (Halt found) {
      if (found.status() != Status.STALLED) {
        throw found;
      }
      return new Failed(found);
    }
  }

  private Verdict test(Stepper stepper, Iterate at, @Nullable Halt halt, boolean mayMove) {
    double error;
    double[] better;
    if (stepper instanceof Certifier certifier) {
      error = certifier.certify(halt != null);
      better = halt == null ? null : certifier.betterPoint().orElse(null);
    } else {
      normAtTest = at.gradientNorm();
      violationAtTest = at.recorded("violation");
      iterationAtTest = at.iteration();
      audit = audit == null ? new Audit(run, start) : audit;
      error = audit.measure(stepper, halt != null);
      better = audit.betterPoint().orElse(null);
    }
    run.record(KktError.NAME, Double.isFinite(error) ? error : Double.NaN);
    if (error <= KktError.TOLERANCE) {
      Rule.Measure constant = any -> error;
      return new Converged(
          Rule.test(KktError.NAME, Rule.Subject.ANY, constant, KktError.TOLERANCE).reading(error));
    }
    if (better != null && mayMove) {
      normAtTest = Double.POSITIVE_INFINITY;
      return new MoveTo(better);
    }
    return halt == null ? new Continue() : new Failed(halt);
  }

  @Override
  public void resume(History history) {
    largestNorm =
        Arrays.stream(history.column("gradientNorm")).filter(Double::isFinite).max().orElse(0);
  }
}

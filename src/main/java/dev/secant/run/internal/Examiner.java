package dev.secant.run.internal;

import dev.secant.run.Halt;
import dev.secant.run.History;
import dev.secant.run.Iterate;
import dev.secant.run.Reading;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One run of a default convergence test. Such a test costs evaluations and linear solves, so it is
 * made only now and then. It may also find a better point, from which the method starts again.
 */
public interface Examiner {
  /** Makes the examiner of a run, and evaluates nothing. */
  @FunctionalInterface
  interface Factory extends Serializable {
    Examiner start(Run<?> run, double[] firstStart);
  }

  /** What an examination found. */
  sealed interface Verdict {}

  /** The test holds. */
  record Converged(Reading reading) implements Verdict {}

  /** The test does not hold, and the method should go on. */
  record Continue() implements Verdict {}

  /** The run should go on from a better point. */
  record MoveTo(double[] x) implements Verdict {}

  /** The test does not hold, and nothing more can be done. */
  record Failed(Halt halt) implements Verdict {}

  /** The norm of the gradient or residual at which the next examination is due. */
  double targetNorm(double referenceNorm);

  /** Whether to examine an iterate. It is asked at each, so it must be cheap. */
  boolean isDue(Iterate at, double referenceNorm);

  /** The same, for an examiner that asks the stepper. */
  default boolean isDue(Stepper stepper, Iterate at, double referenceNorm) {
    return isDue(at, referenceNorm);
  }

  /**
   * Examines the method's point.
   *
   * @param halt why the method cannot go on, or null if it can
   * @param mayMove whether {@link MoveTo} and {@link Continue} are allowed
   */
  Verdict examine(Stepper stepper, Iterate at, @Nullable Halt halt, boolean mayMove);

  /** Takes up the schedule of the run that this one continues. */
  void resume(History history);
}

package dev.secant.run.internal;

import dev.secant.problem.Problem;
import dev.secant.run.Method;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.io.Serializable;

/**
 * A method that first searches for its start, inside the run, so that the search shares its clock,
 * threads, counts and interruption. A run that is continued or resumed does not search again. Its
 * checkpoint is identified by the start before the search, and by the inner method's text.
 *
 * @param <P> the kind of problem
 */
public record SearchingMethod<P extends Problem>(Method<P> method, Search<P> search)
    implements Method<P> {
  /**
   * Finds a start within the bounds. If it is interrupted, it returns the best so far.
   *
   * @param <P> the kind of problem
   */
  public interface Search<P extends Problem> extends Serializable {
    double[] find(Run<P> run);
  }

  @Override
  public Stepper start(Run<P> run) {
    RunContext<P> context = (RunContext<P>) run;
    Origin origin = context.origin;
    if (origin.saved() != null || origin.continued() != null) {
      return method.start(run);
    }
    double[] x = search.find(run);
    // A checkpoint of an unfinished search would keep the next run from searching.
    boolean interrupted = context.isInterrupted();
    context.origin = new Origin(x, x, null, interrupted ? null : origin.checkpoint(), null);
    context.methodStart = x;
    context.interruptible = !interrupted; // The result needs a value; the first step then halts.
    try {
      return method.start(run);
    } finally {
      context.interruptible = true;
    }
  }

  @Override
  public String name() {
    return method.name();
  }

  @Override
  public boolean supportsConstraints() {
    return method.supportsConstraints();
  }

  @Override
  public boolean supportsBounds() {
    return method.supportsBounds();
  }

  @Override
  public String toString() {
    return method.toString();
  }
}

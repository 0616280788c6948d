package dev.secant.run;

import dev.secant.run.internal.Rule;
import dev.secant.run.internal.Rule.Subject;
import java.io.Serializable;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * A reason to end a run: a convergence test, which holds when its measure is at most its tolerance,
 * or a budget, which ends the run without converging. The facade has the usual ones, and {@link
 * #test} and {@link #when} make others; it is not for implementing.
 */
public interface Stop extends Serializable {
  /** The name of the measure, such as "gradientNorm". */
  String name();

  /** The tolerance of a test, or the size of a budget. */
  double limit();

  /** The outcome of a run that this stop ends. */
  Status outcome();

  /** A convergence test of your own: measure ≤ tolerance. */
  static Stop test(String name, ToDoubleFunction<Iterate> measure, double tolerance) {
    return Rule.test(name, Subject.ANY, measure, tolerance);
  }

  /** Ends the run as {@link Status#STOPPED} when a condition holds. */
  static Stop when(String name, Predicate<Iterate> condition) {
    return Rule.condition(name, condition);
  }
}

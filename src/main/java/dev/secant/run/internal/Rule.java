package dev.secant.run.internal;

import dev.secant.run.Iterate;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import java.io.Serializable;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * The one implementation of {@link Stop}.
 *
 * @param patient whether the run goes on past this test while the value still looks far from least
 */
public record Rule(
    String name,
    Subject subject,
    Norm norm,
    ToDoubleFunction<Iterate> measure,
    double limit,
    Status outcome,
    boolean patient)
    implements Stop {

  /** A measure that can be sent to a cluster. */
  public interface Measure extends ToDoubleFunction<Iterate>, Serializable {}

  /** What a run must have for a rule to apply to it. */
  public enum Subject {
    ANY,
    GRADIENT,
    RESIDUAL,
    /** A history column under the rule's name, which the method records from the start. */
    RECORDED
  }

  /** Which norm of the gradient or residual a rule tests, so that inner solvers can aim for it. */
  public enum Norm {
    NONE,
    ABSOLUTE,
    /** Divided by the norm at the start. */
    RELATIVE,
    LARGEST_ENTRY
  }

  public Rule {
    if (Double.isNaN(limit)) {
      throw new IllegalArgumentException(name + " was given NaN; give it a number.");
    }
  }

  public static Rule of(Stop stop) {
    if (stop instanceof Rule rule) {
      return rule;
    }
    throw new IllegalArgumentException("Make a stop of your own with Stop.test or Stop.when.");
  }

  public static Rule test(
      String name, Subject subject, ToDoubleFunction<Iterate> measure, double tolerance) {
    return new Rule(name, subject, Norm.NONE, measure, tolerance, Status.CONVERGED, false);
  }

  public static Rule condition(String name, Predicate<Iterate> condition) {
    return new Rule(
        name, Subject.ANY, Norm.NONE, at -> condition.test(at) ? 1 : 0, 1, Status.STOPPED, false);
  }

  public boolean isTest() {
    return outcome == Status.CONVERGED;
  }

  @Override
  public String toString() {
    return outcome == Status.STOPPED ? name : name + "(" + Figures.exact(limit) + ")";
  }
}

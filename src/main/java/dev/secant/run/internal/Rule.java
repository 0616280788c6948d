package dev.secant.run.internal;

import dev.secant.run.Iterate;
import dev.secant.run.Reading;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import dev.secant.run.internal.Examiner.Factory;
import java.io.Serializable;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The one implementation of {@link Stop}.
 *
 * @param examiner what makes the test, for a default test whose measure is no function of an
 *     iterate
 */
public record Rule(
    String name,
    Subject subject,
    Norm norm,
    ToDoubleFunction<Iterate> measure,
    double limit,
    Status outcome,
    @Nullable Factory examiner)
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
    return new Rule(name, subject, Norm.NONE, measure, tolerance, Status.CONVERGED, null);
  }

  /** A default test. Its examiner records the measure in the history, under the test's name. */
  public static Rule examined(String name, double tolerance, Factory examiner) {
    Measure measure = at -> at.recorded(name);
    return new Rule(name, Subject.ANY, Norm.NONE, measure, tolerance, Status.CONVERGED, examiner);
  }

  /** This rule beside a measure that was taken elsewhere. */
  public Reading reading(double value) {
    return new Measurement(this, value);
  }

  public static Rule condition(String name, Predicate<Iterate> condition) {
    return new Rule(
        name, Subject.ANY, Norm.NONE, at -> condition.test(at) ? 1 : 0, 1, Status.STOPPED, null);
  }

  public boolean isTest() {
    return outcome == Status.CONVERGED;
  }

  @Override
  public String toString() {
    return outcome == Status.STOPPED ? name : name + "(" + Figures.exact(limit) + ")";
  }
}

package dev.secant.run.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.Points;
import dev.secant.run.Halt;
import dev.secant.run.Iterate;
import dev.secant.run.Reading;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Applies the stops of a run to its iterates. */
final class StopTests {
  private final RunContext<?> run;
  private final List<Rule> rules;
  private final List<Reading> lastReadings = new ArrayList<>();
  private final Map<Status, Double> spentBefore;

  StopTests(RunContext<?> run) {
    this.run = run;
    rules = run.stops().stream().map(Rule::of).toList();
    spentBefore =
        Map.of(
            Status.ITERATION_LIMIT,
            run.origin.spent("iteration"),
            Status.EVALUATION_LIMIT,
            run.origin.spent("evaluations"),
            Status.TIME_LIMIT,
            run.origin.spent("seconds"));
  }

  void refuseInapplicable(String method, Stepper stepper) {
    boolean gradient = stepper.gradient().isPresent();
    for (Rule rule : rules) {
      boolean applies =
          switch (rule.subject()) {
            case ANY -> true;
            case GRADIENT -> gradient;
            case RESIDUAL ->
                stepper.residualNorm().isPresent()
                    && !(gradient && rule.norm() == Rule.Norm.RELATIVE);
            case RECORDED -> run.recorded.containsKey(rule.name());
          };
      if (!applies) {
        throw new IllegalArgumentException(
            method
                + " has no "
                + rule.name()
                + " to test on "
                + run.problem().name()
                + ". Use "
                + (gradient
                    ? "gradientNorm or relativeGradient."
                    : "residualNorm or relativeResidual."));
      }
    }
  }

  /** Throws if the value or the gradient is not finite, and says which. */
  void requireFinite(Iterate at, Stepper stepper) {
    String fault;
    if (!Double.isFinite(at.value())) {
      fault = (stepper.gradient().isPresent() ? "The value is " : "The residual is ") + at.value();
    } else if (Double.isFinite(at.gradientNorm()) || stepper.gradient().isEmpty()) {
      return;
    } else {
      double[] gradient = stepper.gradient().orElseThrow();
      int index = Vectors.firstNonFinite(gradient);
      if (index < 0 && Double.isNaN(at.gradientNorm())) {
        throw new Halt(
            Status.BREAKDOWN,
            "The gradient is finite, but its norm is NaN. Check that the inner product and its"
                + " inverse are positive definite.");
      }
      fault =
          index < 0
              ? "The gradient's norm is " + at.gradientNorm()
              : "The gradient's entry for "
                  + Points.label(run.problem(), index)
                  + " is "
                  + gradient[index];
    }
    throw new Halt(
        Status.NOT_FINITE,
        fault
            + (at.iteration() == 0 ? " at the start. " : " at iteration " + at.iteration() + ". ")
            + run.problem().diagnose(stepper.x()).map(cause -> cause + " ").orElse("")
            + "Start where the function is defined and smooth.");
  }

  /** The first convergence test that holds, apart from one that an examiner makes. */
  Optional<Reading> passed(Iterate at) {
    return firstPassed(rules, at);
  }

  /** The same among the tests that a run with budgets alone makes at its end. */
  Optional<Reading> passedAtEnd(List<Stop> lastTests, Iterate at) {
    Optional<Reading> passed = firstPassed(lastTests.stream().map(Rule::of).toList(), at);
    passed.ifPresent(this::show);
    return passed;
  }

  private Optional<Reading> firstPassed(List<Rule> candidates, Iterate at) {
    for (Rule rule : candidates) {
      if (rule.isTest() && rule.examiner() == null && read(rule, at).holds()) {
        return Optional.of(read(rule, at));
      }
    }
    return Optional.empty();
  }

  /** Throws if a budget is spent or a condition holds. */
  void requireBudget(Iterate at) {
    for (Rule rule : rules) {
      if (!rule.isTest() && read(rule, at).holds()) {
        throw rule.outcome() == Status.STOPPED
            ? new Halt(Status.STOPPED, "The condition \"" + rule.name() + "\" holds.")
            : run.spent(rule.outcome());
      }
    }
  }

  /** Adds the test that ended the run, in place of the examiner's rule. */
  void show(Reading reading) {
    lastReadings.add(reading);
  }

  List<Reading> readings(Iterate at) {
    Stream<Reading> own =
        rules.stream()
            .filter(rule -> rule.examiner() == null || isMeasuredOnly(rule, at))
            .map(rule -> read(rule, at));
    return Stream.concat(lastReadings.stream(), own).toList();
  }

  /** An examiner asks for more than a small measure, so only a measure that fails says anything. */
  private boolean isMeasuredOnly(Rule examined, Iterate at) {
    return lastReadings.isEmpty() && read(examined, at).measure() > examined.limit();
  }

  private Reading read(Rule rule, Iterate at) {
    double measure =
        rule.measure().applyAsDouble(at) - spentBefore.getOrDefault(rule.outcome(), 0.0);
    return new Measurement(rule, measure);
  }
}

package dev.secant.run;

import dev.secant.formula.internal.terms.Variables;
import dev.secant.formula.internal.terms.Variables.Block;
import dev.secant.problem.Problem;
import dev.secant.run.internal.ConstraintState;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.Report;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The immutable end of a run. Its value and measures belong to its point, whatever the outcome.
 * Only Secant's own results, such as a fit, extend it.
 */
public class Result {
  private final Report report;

  /** For Secant's own results. */
  protected Result(Report report) {
    this.report = report;
  }

  /** Whether a convergence test holds at the returned point. */
  public final boolean converged() {
    return status() == Status.CONVERGED;
  }

  /** How the run ended. */
  public final Status status() {
    return report.status();
  }

  /** The test that holds, or else the cause of the outcome and what to try. */
  public final String message() {
    return report.message();
  }

  /** A copy of the last accepted point. */
  public final double[] x() {
    return report.progress().x().clone();
  }

  /** The entry of the point for a named variable. */
  public final double x(String variable) {
    Block block = find(variable);
    if (block.shape().length > 0) {
      throw new IllegalArgumentException(
          "%s is an array. Use array(\"%s\"), or name an entry, as in x(\"%s\")."
              .formatted(variable, variable, problem().variables().get(block.first())));
    }
    return report.progress().x()[block.first()];
  }

  /**
   * A copy of the entries of the point for an array of variables, row by row if it has two indices.
   *
   * @param name the array's name, as x for {@code "x[n]"}
   * @throws IllegalArgumentException if there is no such array
   */
  public final double[] array(String name) {
    Block block = find(name);
    return Arrays.copyOfRange(report.progress().x(), block.first(), block.first() + block.count());
  }

  private Block find(String name) {
    List<String> names = problem().variables();
    String known = names.isEmpty() ? "these go by index, so use x()" : "the names are ";
    return Variables.find(names, name)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "There is no variable \"%s\"; %s%s."
                        .formatted(name, known, names.isEmpty() ? "" : names)));
  }

  /** The objective at the point; for equations, the 2-norm of the residual. */
  public final double value() {
    return report.progress().last("value");
  }

  /**
   * A copy of the partial derivatives at the point, with constraints those of the Lagrangian; empty
   * for equations.
   */
  public final double[] gradient() {
    return report.gradient().clone();
  }

  /** As {@link Iterate#gradientNorm()}; NaN for equations. */
  public final double gradientNorm() {
    return report.progress().last("gradientNorm");
  }

  /**
   * The multiplier of each constraint in the order given: the slope of the optimal value with
   * respect to its right side, or to the active side of a range. It is 0 for an inactive
   * inequality, and the array is empty without constraints.
   */
  public final double[] multipliers() {
    return detail(ConstraintState.class)
        .map(state -> state.multipliers().clone())
        .orElse(new double[0]);
  }

  /** The most by which a constraint is violated at the point, in its own units; 0 without any. */
  public final double violation() {
    return history().columns().contains("violation") ? report.progress().last("violation") : 0;
  }

  /** The number of steps taken. */
  public final int iterations() {
    return history().size() - 1;
  }

  /** The calls of the problem's function, the one at the start included. */
  public final long evaluations() {
    return count(Work.EVALUATIONS);
  }

  /** The amount of one kind of work. */
  public final long count(Work work) {
    return report.progress().counts().getOrDefault(work, 0L);
  }

  /** The time that the run took. */
  public final double seconds() {
    return report.progress().last("seconds");
  }

  /** The problem that was solved. */
  public final Problem problem() {
    return report.problem();
  }

  /** The name of the method that ran. */
  public final String method() {
    return report.method();
  }

  /** Each stop beside its measure at the point. */
  public final List<Reading> readings() {
    return report.readings();
  }

  /** Remarks on the run, such as why its method was chosen. */
  public final List<String> notes() {
    return report.notes();
  }

  /** The start and every accepted iterate. */
  public final History history() {
    return report.progress().history();
  }

  /** A by-product of the method, by its type. A method's documentation lists those that it has. */
  public final <T> Optional<T> detail(Class<T> kind) {
    return report.details().stream().filter(kind::isInstance).map(kind::cast).findFirst();
  }

  /** For the driver, which continues runs and moves results. */
  protected static Report reportOf(Result result) {
    return result.report;
  }

  @Override
  public String toString() {
    return method()
        + " on "
        + problem().name()
        + ": "
        + status()
        + ". "
        + message()
        + "\n  value "
        + Figures.rounded(value(), 10)
        + " after "
        + iterations()
        + (iterations() == 1 ? " iteration and " : " iterations and ")
        + evaluations()
        + (evaluations() == 1 ? " evaluation" : " evaluations")
        + readings().stream().map(reading -> "\n  " + reading).collect(Collectors.joining())
        + notes().stream().map(note -> "\n  " + note).collect(Collectors.joining());
  }
}

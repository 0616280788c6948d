package dev.secant.run;

import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.VectorFunction;
import java.util.List;
import java.util.Optional;

/**
 * A method's view of the run that it serves. Calls that count or poll throw {@link Halt} when a
 * budget is spent or the run is interrupted.
 *
 * @param <P> the kind of problem
 */
public interface Run<P extends Problem> {
  /** The problem to solve. */
  P problem();

  /** A new array with the start, inside the bounds. */
  double[] start();

  /** The bounds, present only for a method that supports them. */
  Optional<Bounds> bounds();

  /** The tests and budgets that end the run. */
  List<Stop> stops();

  /** A gradient or residual norm that is small enough for one of the stops, or 0 if none is. */
  double targetNorm();

  /** Measures relative stops against this norm in place of the norm at the start. */
  void measureAgainst(double norm);

  /** Evaluates an objective and counts the calls. Differences stay inside the bounds. */
  double evaluate(Objective objective, double[] x, double[] gradient);

  /** Evaluates a vector function and counts the call. */
  void evaluate(VectorFunction function, double[] x, double[] outputs);

  /** Counts work that is about to be done, after checking the budgets. Any thread may call it. */
  void count(Work work, long amount);

  /** Checks for interruption and the time budget. A long inner loop calls it. */
  void poll();

  /** Sets a column of the history, from the row of the current iteration on. */
  void record(String column, double value);

  /** Adds a sentence to the result's notes, once. */
  void note(String sentence);

  /** Hands the user a by-product, which {@link Result#detail} finds by its type. */
  void attach(Object detail);

  /** Refuses the run, with the size it needs, if this many more doubles do not fit in the heap. */
  void reserve(long doubles);
}

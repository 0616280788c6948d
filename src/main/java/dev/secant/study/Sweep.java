package dev.secant.study;

import dev.secant.run.Status;
import dev.secant.run.Work;
import dev.secant.study.internal.SweepFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The finished runs of a sweep. It keeps their figures and not their points. A sweep, its rows and
 * their outcomes are immutable, and only Secant implements them.
 */
public interface Sweep {
  /** One run: what ran, and how it ended. */
  interface Row {
    /** The problem's name, or the value of the factor "problem" if there is one. */
    String problem();

    /** The number of unknowns; 0 if the problem could not be built. */
    int size();

    /** The method's name, or the value of the factor "method" if there is one. */
    String method();

    /** The method with all its settings, as its {@code toString()} spells them. */
    String methodSettings();

    /** The stops with their limits, or "default". */
    String stops();

    /** The value of each other factor, as text. */
    Map<String, String> factors();

    /** The value of a factor, or "" if this run has no such factor. */
    default String factor(String name) {
      return factors().getOrDefault(name, "");
    }

    /** How the run ended. */
    Outcome outcome();
  }

  /** How one run ended. If it threw an exception, its counts are 0 and its other figures NaN. */
  interface Outcome {
    /** Why the run stopped; empty if it threw an exception. */
    Optional<Status> status();

    /** Whether a convergence test held. */
    default boolean converged() {
      return status().equals(Optional.of(Status.CONVERGED));
    }

    /** Whether the run threw an exception. A resumed sweep tries such a run again. */
    default boolean threw() {
      return status().isEmpty();
    }

    /** The reason in a sentence, or the exception's name and message. */
    String message();

    /** The number of iterations. */
    int iterations();

    /** The number of evaluations. */
    long evaluations();

    /** How much work of one kind was done. */
    long count(Work work);

    /** The value at the last point. */
    double value();

    /** The norm of the gradient there. */
    double gradientNorm();

    /** The time that the run took, while any others shared the machine. */
    double seconds();
  }

  /** The rows of a sweep's file, in the order in which they were saved. Nothing is run. */
  static Sweep read(Path file) {
    return SweepFile.read(file);
  }

  /** One row for each run, in the order of the plan, however the runs were scheduled. */
  List<Row> rows();

  /** How many of the rows came from the file. */
  int reused();

  /** How many runs an interruption left undone. */
  int missing();

  /** The names of the factors, in order of first appearance. */
  default List<String> factors() {
    return rows().stream().flatMap(row -> row.factors().keySet().stream()).distinct().toList();
  }

  /** The rows that pass a test, as a sweep of their own with none reused or missing. */
  Sweep filter(Predicate<Row> test);
}

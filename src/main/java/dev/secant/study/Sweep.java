package dev.secant.study;

import dev.secant.run.Status;
import dev.secant.study.internal.SweepFile;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The finished runs of a sweep. It keeps their figures and not their points.
 *
 * @param rows in the order of the plan, however the runs were scheduled
 * @param reused how many of them came from the file
 * @param missing how many runs an interruption left undone
 */
public record Sweep(List<Row> rows, int reused, int missing) {
  /**
   * One run.
   *
   * @param instance a digest of the problem, the start, the bounds and the stops
   * @param key a digest of those, the method with its settings, and the factors
   * @param factors the value of each factor, as text
   * @param methodSettings the method's {@code toString()}
   */
  public record Row(
      String instance,
      String key,
      String problem,
      int size,
      String method,
      Map<String, String> factors,
      String methodSettings,
      String stops,
      Outcome outcome) {
    /** Copies the factors. */
    public Row {
      factors = Collections.unmodifiableMap(new LinkedHashMap<>(factors));
    }

    /** The value of a factor, or "" if this run has no such factor. */
    public String factor(String name) {
      return factors.getOrDefault(name, "");
    }

    /** This row with another outcome. */
    public Row with(Outcome other) {
      return new Row(instance, key, problem, size, method, factors, methodSettings, stops, other);
    }

    @Override
    public String toString() {
      return method + " on " + problem + (factors.isEmpty() ? "" : " " + factors) + ": " + outcome;
    }
  }

  /**
   * How one run ended.
   *
   * @param status the name of a {@link Status}, or {@link #ERROR}
   * @param work the other kinds of work that were done, by the names of {@link dev.secant.run.Work}
   */
  public record Outcome(
      String status,
      int iterations,
      long evaluations,
      double value,
      double gradientNorm,
      double seconds,
      Map<String, Long> work,
      String message)
      implements Serializable {
    /** The status of a run that threw an exception. A resumed sweep tries it again. */
    public static final String ERROR = "ERROR";

    /** Copies the work. */
    public Outcome {
      work = Collections.unmodifiableMap(new LinkedHashMap<>(work));
    }

    /** Whether a convergence test held. */
    public boolean converged() {
      return status.equals(Status.CONVERGED.name());
    }

    /** Whether the run threw an exception, so that it has no figures. */
    public boolean threw() {
      return status.equals(ERROR);
    }

    @Override
    public String toString() {
      return threw()
          ? status + ". " + message
          : status + " after " + iterations + " iterations and " + evaluations + " evaluations";
    }
  }

  /** Copies the rows. */
  public Sweep {
    rows = List.copyOf(rows);
  }

  /** The rows of a sweep's file, in the order in which they were saved. Nothing is run. */
  public static Sweep read(Path file) {
    List<Row> rows = SweepFile.read(file);
    return new Sweep(rows, rows.size(), 0);
  }

  /** The names of the factors, in order of first appearance. */
  public List<String> factors() {
    return rows.stream().flatMap(row -> row.factors().keySet().stream()).distinct().toList();
  }

  /** The rows that pass a test, as a sweep of their own. */
  public Sweep filter(Predicate<Row> test) {
    return new Sweep(rows.stream().filter(test).toList(), 0, 0);
  }

  @Override
  public String toString() {
    return "Sweep of "
        + rows.size()
        + " runs, "
        + rows.stream().filter(row -> row.outcome().converged()).count()
        + " converged"
        + (reused == 0 ? "" : ", " + reused + " from the file")
        + (missing == 0 ? "" : "; interrupted with " + missing + " to go");
  }
}

package dev.secant.study.internal;

import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import dev.secant.study.Sweep;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An outcome, as the sweep file stores it.
 *
 * @param code the name of a {@link Status}, or ERROR
 * @param work the work other than evaluations, by the names of {@link Work}
 */
public record Ending(
    String code,
    int iterations,
    long evaluations,
    double value,
    double gradientNorm,
    double seconds,
    Map<String, Long> work,
    String message)
    implements Sweep.Outcome, Serializable {
  private static final String ERROR = "ERROR";

  public Ending {
    if (!code.equals(ERROR)
        && Arrays.stream(Status.values()).noneMatch(s -> s.name().equals(code))) {
      throw new IllegalArgumentException("\"" + code + "\" is not a status");
    }
    work = Collections.unmodifiableMap(new LinkedHashMap<>(work));
  }

  /** Does a run on this thread. Whatever the user's code throws becomes the outcome. */
  static Ending of(Supplier<Result> run) {
    Result result;
    try {
      result = run.get();
    } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError thrown) {
      return error(thrown);
    }
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Work kind : Work.values()) {
      if (kind != Work.EVALUATIONS && result.count(kind) > 0) {
        counts.put(kind.name(), result.count(kind));
      }
    }
    return new Ending(
        result.status().name(),
        result.iterations(),
        result.evaluations(),
        result.value(),
        result.gradientNorm(),
        result.seconds(),
        counts,
        result.message());
  }

  static Ending error(Throwable thrown) {
    String name = thrown.getClass().getSimpleName();
    String message = thrown.getMessage() == null ? name : name + ": " + thrown.getMessage();
    return new Ending(ERROR, 0, 0, Double.NaN, Double.NaN, Double.NaN, Map.of(), message);
  }

  @Override
  public Optional<Status> status() {
    return code.equals(ERROR) ? Optional.empty() : Optional.of(Status.valueOf(code));
  }

  boolean interrupted() {
    return code.equals(Status.INTERRUPTED.name());
  }

  @Override
  public long count(Work kind) {
    return kind == Work.EVALUATIONS ? evaluations : work.getOrDefault(kind.name(), 0L);
  }

  @Override
  public String toString() {
    return threw()
        ? code + ". " + message
        : code + " after " + iterations + " iterations and " + evaluations + " evaluations";
  }
}

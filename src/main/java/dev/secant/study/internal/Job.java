package dev.secant.study.internal;

import dev.secant.cluster.internal.Task;
import dev.secant.run.Result;
import dev.secant.run.Work;
import dev.secant.study.Sweep.Outcome;
import dev.secant.study.Sweep.Row;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * One run of a sweep. It knows nothing of files, other runs or the place where it executes.
 *
 * @param index its place in the plan
 * @param blank its row, but for the outcome
 * @param work builds the problem and solves it
 */
public record Job(int index, Row blank, Task<Result> work) {
  /** Does the run on this thread. Whatever the user's code throws becomes the outcome. */
  public Outcome run() {
    return outcome(work);
  }

  static Outcome outcome(Supplier<Result> work) {
    Result result;
    try {
      result = work.get();
    } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError thrown) {
      return error(thrown);
    }
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Work kind : Work.values()) {
      if (kind != Work.EVALUATIONS && result.count(kind) > 0) {
        counts.put(kind.name(), result.count(kind));
      }
    }
    return new Outcome(
        result.status().name(),
        result.iterations(),
        result.evaluations(),
        result.value(),
        result.gradientNorm(),
        result.seconds(),
        counts,
        result.message());
  }

  static Outcome error(Throwable thrown) {
    String message = thrown.getClass().getSimpleName() + ": " + thrown.getMessage();
    return new Outcome(Outcome.ERROR, 0, 0, Double.NaN, Double.NaN, Double.NaN, Map.of(), message);
  }
}

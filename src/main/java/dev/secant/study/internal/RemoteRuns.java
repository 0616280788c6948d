package dev.secant.study.internal;

import dev.secant.cluster.internal.SparkCluster;
import dev.secant.cluster.internal.Task;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Bounds;
import dev.secant.problem.Problem;
import dev.secant.run.Reading;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import dev.secant.run.internal.PlainResult;
import dev.secant.run.internal.Progress;
import dev.secant.run.internal.Report;
import dev.secant.run.internal.Settings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Function;

/** Does the runs of a comparison on a cluster, and brings their results back. */
public final class RemoteRuns {
  /** One method on the problem. */
  public interface Attempt extends Function<Settings, Result>, Serializable {}

  /** A report without its problem, which the driver has, or the method's by-products. */
  private record Returned(
      String method,
      Status status,
      String message,
      double[] gradient,
      List<Reading> readings,
      List<String> notes,
      Progress progress)
      implements Serializable {
    static Returned of(Report r) {
      List<String> notes = new ArrayList<>(r.notes());
      if (!r.details().isEmpty()) {
        notes.add("What detail(...) would give stayed on the cluster.");
      }
      return new Returned(
          r.method(), r.status(), r.message(), r.gradient(), r.readings(), notes, r.progress());
    }

    Result about(Problem problem) {
      List<String> said = List.copyOf(notes);
      return new PlainResult(
          new Report(
              problem, method, status, message, gradient, readings, said, List.of(), progress));
    }
  }

  private RemoteRuns() {}

  /** The results in the order of the attempts; after an interrupt, those that had finished. */
  public static List<Result> of(
      SparkCluster site, Problem problem, List<Attempt> attempts, Settings settings) {
    if (!settings.observers().isEmpty()) {
      throw new IllegalArgumentException(
          "A comparison on a cluster cannot honour observe(...), since its iterates are on the"
              + " executors. Read each result's history() afterwards.");
    }
    if (settings.previous() != null) {
      throw new IllegalArgumentException(
          "A comparison on a cluster cannot honour from(result). Use from(result.x()).");
    }
    Map<Integer, Result> results = new TreeMap<>();
    try {
      site.each(
          "The comparison",
          attempts.stream().map(attempt -> task(attempt, settings)).toList(),
          (index, returned) -> results.put(index, returned.about(problem)));
    } catch (CancellationException cancelled) {
      if (results.isEmpty()) {
        throw cancelled;
      }
    }
    return List.copyOf(results.values());
  }

  private static Task<Returned> task(Attempt attempt, Settings settings) {
    double[] start = settings.start();
    List<Stop> stops = settings.stops();
    Bounds bounds = settings.bounds();
    int most = settings.threads();
    return () -> {
      Settings there =
          Settings.NONE
              .withRole(Settings.Role.BACKGROUND)
              .withStops(stops)
              .withThreads(Math.min(most, Parallel.threads()));
      there = start == null ? there : there.withStart(start.clone());
      there = bounds == null ? there : there.withBounds(bounds);
      return Returned.of(PlainResult.report(attempt.apply(there)));
    };
  }
}

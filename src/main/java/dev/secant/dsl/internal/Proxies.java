package dev.secant.dsl.internal;

import dev.secant.problem.Problem;
import dev.secant.run.Method;
import dev.secant.run.Result;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.PlainResult;
import dev.secant.run.internal.Report;
import dev.secant.run.internal.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs on a cluster's copy of a problem, with results that are about the problem itself. */
public final class Proxies {
  private Proxies() {}

  public static <P extends Problem, R extends Result> R run(
      Problem problem, P copy, Method<P> method, Settings settings, Function<Result, R> enrich) {
    Result previous = settings.previous();
    Settings said =
        previous != null && previous.problem().equals(problem)
            ? settings.withPrevious(about(copy, previous))
            : settings;
    return Driver.run(copy, method, said, result -> enrich.apply(about(problem, result)));
  }

  private static Result about(Problem problem, Result result) {
    return changed(result, problem, result.message(), List.of(), List.of());
  }

  /** A result with more notes and details. */
  public static Result noted(Result result, List<String> notes, List<Object> details) {
    return changed(result, result.problem(), result.message(), notes, details);
  }

  static Result withMessage(Result result, String message) {
    return changed(result, result.problem(), message, List.of(), List.of());
  }

  private static Result changed(
      Result result, Problem problem, String message, List<String> notes, List<Object> details) {
    Report r = PlainResult.report(result);
    return new PlainResult(
        new Report(
            problem,
            r.method(),
            r.status(),
            message,
            r.gradient(),
            r.readings(),
            Stream.concat(r.notes().stream(), notes.stream()).toList(),
            Stream.concat(r.details().stream(), details.stream()).toList(),
            r.progress()));
  }
}

package dev.secant.study;

import dev.secant.run.Result;
import java.util.List;
import java.util.stream.Collectors;

/** Runs to be shown side by side. Immutable. */
public final class Comparison {
  private final List<Result> results;

  private Comparison(List<Result> results) {
    this.results = results;
  }

  /** Puts any results side by side, also those of different sentences or problems. */
  public static Comparison of(Result... results) {
    return of(List.of(results));
  }

  /** As {@link #of(Result...)}. */
  public static Comparison of(List<? extends Result> results) {
    return new Comparison(List.copyOf(results));
  }

  /** One for each run, in the order given. */
  public List<Result> results() {
    return results;
  }

  @Override
  public String toString() {
    return results.stream().map(Result::toString).collect(Collectors.joining("\n"));
  }
}

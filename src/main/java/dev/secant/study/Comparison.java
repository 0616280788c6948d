package dev.secant.study;

import dev.secant.run.Result;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Runs to be shown side by side.
 *
 * @param results one for each method, in the order given
 */
public record Comparison(List<Result> results) {
  /** Takes any results, also those of different sentences. */
  public Comparison {
    results = List.copyOf(results);
  }

  /** Puts any results side by side, also those of different sentences or problems. */
  public static Comparison of(Result... results) {
    return of(List.of(results));
  }

  /** As {@link #of(Result...)}. */
  public static Comparison of(List<? extends Result> results) {
    return new Comparison(List.copyOf(results));
  }

  @Override
  public String toString() {
    return results.stream().map(Result::toString).collect(Collectors.joining("\n"));
  }
}

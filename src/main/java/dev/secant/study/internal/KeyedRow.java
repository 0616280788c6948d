package dev.secant.study.internal;

import dev.secant.study.Sweep;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A row with what identifies its run.
 *
 * @param key a digest of the instance, the method with its settings, and the factors
 * @param instance a digest of the problem, the start, the bounds and the stops
 */
public record KeyedRow(
    String key,
    String instance,
    String problem,
    int size,
    String method,
    Map<String, String> factors,
    String methodSettings,
    String stops,
    Ending outcome)
    implements Sweep.Row {
  public KeyedRow {
    factors = Collections.unmodifiableMap(new LinkedHashMap<>(factors));
  }

  /** What names the run in a table. */
  List<?> labels() {
    return List.of(problem, size, method, factors);
  }

  KeyedRow with(Ending other) {
    return new KeyedRow(
        key, instance, problem, size, method, factors, methodSettings, stops, other);
  }

  @Override
  public String toString() {
    return method + " on " + problem + (factors.isEmpty() ? "" : " " + factors) + ": " + outcome;
  }
}
